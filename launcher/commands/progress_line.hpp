#pragma once

#include <string>

#include "common/model/schedule.hpp"
#include "common/support/stopwatch.hpp"

namespace almanac {

// A line on standard error that is rewritten in place, and erased at the end. Nothing, if that is no terminal.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const Standing& standing, std::size_t meetings);
  void show(const std::string& text);

 private:
  bool on_terminal_;
  Stopwatch stopwatch_;
  double next_at_ = 0;
};

}  // namespace almanac
