#include <fmt/core.h>

#include <algorithm>

#include "common/formats/json_tree.hpp"
#include "launcher/inspect/trace/payload.hpp"
#include "launcher/inspect/trace/views.hpp"

namespace almanac {
namespace {

// A track for each agent. A message is a slice on the sender's, one on the receiver's, and an arrow between them.
// Each takes its own microseconds, in causal order, so that slices never overlap and no arrow points back.
class PerfettoView final : public TraceView {
 public:
  explicit PerfettoView(const Trace& trace) : trace_(trace) {
    fmt::print(R"({{"traceEvents":[{{"ph":"M","pid":1,"name":"process_name","args":{{"name":"almanac"}}}})");
  }

  void show(const Trace::Entry& entry, std::span<const std::uint32_t> to) override {
    const proto::TraceRecord& record = entry.record;
    const std::string arguments =
        fmt::format(R"({{"round":{},"says":{}}})", record.round(), json_string(payload_text(entry.message(), trace_)));
    time_ = std::max(time_, record.elapsed());
    for (const std::uint32_t receiver : to) {
      ++arrows_;
      draw_end(record.from(), type_name(record.type()), arguments, R"("ph":"s")");
      draw_end(receiver, type_name(record.type()), "{}", R"("ph":"f","bp":"e")");
    }
  }

  void finish() override { fmt::print("]}}\n"); }

 private:
  void draw_end(std::uint32_t agent, const std::string& type, const std::string& arguments, std::string_view phase) {
    const std::string place = fmt::format(R"("pid":1,"tid":{})", std::uint64_t{agent} + 2);
    if (named_.insert(agent).second)
      fmt::print(
          ",\n"
          R"({{"ph":"M",{},"name":"thread_name","args":{{"name":{}}}}})",
          place, json_string(trace_.name(agent)));
    fmt::print(
        ",\n"
        R"({{"ph":"X",{},"cat":"message","name":"{}","ts":{},"dur":1,"args":{}}})",
        place, type, time_, arguments);
    fmt::print(
        ",\n"
        R"({{{},{},"cat":"message","name":"{}","ts":{}.5,"id":{}}})",
        phase, place, type, time_, arrows_);
    ++time_;
  }

  const Trace& trace_;
  std::unordered_set<std::uint32_t> named_;
  std::uint64_t time_ = 0;
  std::uint64_t arrows_ = 0;
};

}  // namespace

std::unique_ptr<TraceView> perfetto_view(const Trace& trace) { return std::make_unique<PerfettoView>(trace); }

}  // namespace almanac
