#include <fmt/core.h>

#include <algorithm>

#include "common/formats/json/json_writer.hpp"
#include "launcher/inspect/trace/payload.hpp"
#include "launcher/inspect/views/views.hpp"

namespace almanac {
namespace {

// A track for each agent. A message is a slice on the sender's, one on the receiver's, and an arrow between them.
// Each takes its own microseconds, in causal order, so that slices never overlap and no arrow points back.
class PerfettoView final : public TraceView {
 public:
  explicit PerfettoView(const Trace& trace) : trace_(trace) {
    json_.begin_object().key("traceEvents").begin_list().begin_object().field("ph", "M").field("pid", 1);
    json_.field("name", "process_name").key("args").begin_object().field("name", "almanac").end_object().end_object();
  }

  void show(const Trace::Entry& entry, std::span<const std::uint32_t> to) override {
    const proto::TraceRecord& record = entry.record;
    const std::string& type = type_name(record.type());
    const std::string says = payload_text(entry.message(), trace_);
    time_ = std::max(time_, record.elapsed());
    for (const std::uint32_t receiver : to) {
      ++arrows_;
      begin_slice(record.from(), type).field("round", record.round()).field("says", says).end_object().end_object();
      begin_arrow_end("s", record.from(), type).end_object();
      begin_slice(receiver, type).end_object().end_object();
      begin_arrow_end("f", receiver, type).field("bp", "e").end_object();
    }
    fmt::print("{}", json_.take());
  }

  void finish() override { fmt::print("{}", json_.end_list().end_object().take_line()); }

 private:
  JsonWriter& begin_event(std::string_view phase, std::uint32_t agent) {
    return json_.new_line(0).begin_object().field("ph", phase).field("pid", 1).field("tid", std::uint64_t{agent} + 2);
  }

  // Leaves the event and its arguments open.
  JsonWriter& begin_slice(std::uint32_t agent, const std::string& type) {
    if (named_.insert(agent).second) {
      begin_event("M", agent).field("name", "thread_name");
      json_.key("args").begin_object().field("name", trace_.name(agent)).end_object().end_object();
    }
    begin_event("X", agent).field("cat", "message").field("name", type).field("ts", time_).field("dur", 1);
    return json_.key("args").begin_object();
  }

  // In the middle of the slice just written: Perfetto drops an arrow that no slice encloses.
  JsonWriter& begin_arrow_end(std::string_view phase, std::uint32_t agent, const std::string& type) {
    begin_event(phase, agent).field("cat", "message").field("name", type);
    return json_.key("ts").verbatim(fmt::format("{}.5", time_++)).field("id", arrows_);
  }

  const Trace& trace_;
  JsonWriter json_{JsonWriter::Spacing::compact};
  std::unordered_set<std::uint32_t> named_;
  std::uint64_t time_ = 0;
  std::uint64_t arrows_ = 0;
};

}  // namespace

std::unique_ptr<TraceView> perfetto_view(const Trace& trace) { return std::make_unique<PerfettoView>(trace); }

}  // namespace almanac
