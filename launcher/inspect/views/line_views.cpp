#include <fmt/format.h>

#include <algorithm>

#include "common/formats/json/json_writer.hpp"
#include "common/runtime/address.hpp"
#include "common/support/text.hpp"
#include "launcher/inspect/trace/payload.hpp"
#include "launcher/inspect/views/views.hpp"

namespace almanac {
namespace {

class TextView final : public TraceView {
 public:
  explicit TextView(const Trace& trace) : trace_(trace) {}

  void show(const Trace::Entry& entry, std::span<const std::uint32_t> to) override {
    if (width_ == 0) print_heading();
    const proto::TraceRecord& record = entry.record;
    const std::string payload = payload_text(entry.message(), trace_);
    const std::string& type = type_name(record.type());
    const std::string rest = payload.empty() ? type : fmt::format("{:11}  {}", type, payload);
    for (const std::uint32_t receiver : to) {
      fmt::print("{:7}  {:8.4f}  {:5}  {} -> {}  {}\n", record.clock(), static_cast<double>(record.elapsed()) / 1e6,
                 record.round(), cell(record.from()), cell(receiver), rest);
    }
  }

 private:
  void print_heading() {
    constexpr std::size_t kWidest = 28;
    width_ = trace_.name(kSynchronizer.value).size();
    for (const auto& [address, known] : trace_.known())
      width_ = std::clamp(display_width(printable(known.id)), width_, kWidest);
    fmt::print("{:>7}  {:>8}  round  {:{}}    {:{}}  {:11}  says\n", "clock", "seconds", "from", width_, "to", width_,
               "type");
  }

  const std::string& cell(std::uint32_t address) {
    std::string& text = cells_[address];
    if (!text.empty()) return text;
    text = printable(trace_.name(address));
    return text.append(width_ - std::min(width_, display_width(text)), ' ');
  }

  const Trace& trace_;
  std::size_t width_ = 0;
  std::unordered_map<std::uint32_t, std::string> cells_;
};

class JsonLinesView final : public TraceView {
 public:
  explicit JsonLinesView(const Trace& trace) : trace_(trace) {}

  void show(const Trace::Entry& entry, std::span<const std::uint32_t> to) override {
    const proto::TraceRecord& record = entry.record;
    const proto::Message message = entry.message();
    const std::string payload = payload_json(message, trace_);
    const std::uint64_t time = entry.began + record.elapsed();
    for (const std::uint32_t receiver : to) {
      JsonWriter json(JsonWriter::Spacing::compact);
      json.begin_object().field("round", record.round()).field("type", type_name(record.type()));
      if (message.pass() > 0) json.field("pass", message.pass());
      json.field("from", trace_.name(record.from())).field("to", trace_.name(receiver));
      json.field("from_address", record.from()).field("to_address", receiver).field("clock", record.clock());
      json.key("time").verbatim(fmt::format("{}.{:06}", time / 1'000'000, time % 1'000'000));
      fmt::print("{}", json.key("payload").verbatim(payload).end_object().take_line());
    }
  }

 private:
  const Trace& trace_;
};

}  // namespace

std::unique_ptr<TraceView> text_view(const Trace& trace) { return std::make_unique<TextView>(trace); }
std::unique_ptr<TraceView> jsonl_view(const Trace& trace) { return std::make_unique<JsonLinesView>(trace); }

}  // namespace almanac
