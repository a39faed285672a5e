#pragma once

#include "launcher/engine/engine.hpp"
#include "launcher/research/study/measurement.hpp"
#include "launcher/research/study/parallel.hpp"

namespace almanac {

struct Contender {
  RunRequest request;
  std::vector<Measurement> runs;
};

// What welfare is measured against.
struct Yardstick {
  double value = 0;
  bool optimal = false;
};

struct Comparison {
  std::vector<Contender> contenders;
  Yardstick yardstick;
};

// Runs each strategy on the job's input, for `runs` seeds if it draws on one, one run at a time so that times compare.
Comparison compare_strategies(const Job& job, const std::vector<std::string>& strategies, int runs, const Study& study);

}  // namespace almanac
