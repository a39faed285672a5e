#pragma once

#include "launcher/commands/interruption.hpp"
#include "launcher/commands/progress_line.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/research/study/parallel.hpp"

namespace almanac {

// Joins the engine to the terminal while it lives: notices and progress go to standard error, and Ctrl-C becomes a
// request to stop whenever ending at once would lose or leave something.
class TerminalSession {
 public:
  // For one run at a time, on this thread.
  Environment for_one_run();
  // For many runs on many threads.
  Study for_a_study();

  void show(const std::string& status) { progress_.show(status); }

 private:
  ProgressLine progress_;
  std::optional<DeferInterruption> deferred_;
};

}  // namespace almanac
