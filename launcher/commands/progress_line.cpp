#include "launcher/commands/progress_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr const char* kEraseLine = "\r\033[K";

}  // namespace

ProgressLine::ProgressLine() : on_terminal_(::isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (on_terminal_) std::fputs(kEraseLine, stderr);
}

void ProgressLine::show(const Standing& standing, std::size_t meetings) {
  if (!on_terminal_) return;
  show(fmt::format("round {}: {} of {} placed, welfare {:.1f}", with_commas(standing.round),
                   with_commas(standing.placed), counted(meetings, "meeting"), to_real(standing.welfare)));
}

// The cursor goes back to the margin, so that a notice overwrites the line and does not follow it.
void ProgressLine::show(const std::string& text) {
  const double now = stopwatch_.seconds();
  if (!on_terminal_ || now < next_at_) return;
  next_at_ = now + 0.1;
  fmt::print(stderr, "{}{} ({:.0f} s)\r", kEraseLine, text, now);
}

}  // namespace almanac
