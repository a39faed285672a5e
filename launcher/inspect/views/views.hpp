#pragma once

#include <memory>
#include <span>

#include "common/model/instance.hpp"
#include "launcher/inspect/trace/trace.hpp"

// The ways to print a trace. All write to standard output as they go.
namespace almanac {

class TraceView {
 public:
  virtual ~TraceView() = default;

  // `to` holds those of the entry's receivers that passed the filter.
  virtual void show(const Trace::Entry& entry, std::span<const std::uint32_t> to) = 0;
  virtual void finish() {}
};

std::unique_ptr<TraceView> text_view(const Trace& trace);
std::unique_ptr<TraceView> jsonl_view(const Trace& trace);
std::unique_ptr<TraceView> mermaid_view(const Trace& trace);
std::unique_ptr<TraceView> perfetto_view(const Trace& trace);
std::unique_ptr<TraceView> stats_view(const Trace& trace);
// What the trace's host could tell of other people's free time. The instance may be null.
std::unique_ptr<TraceView> learned_view(const Trace& trace, const Instance* instance);

}  // namespace almanac
