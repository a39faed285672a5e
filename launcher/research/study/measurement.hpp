#pragma once

#include <vector>

#include "common/model/instance.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

// The figures of one run.
struct Measurement {
  double welfare = 0;
  double bound = 0;  // 0 if the strategy proves none.
  double placed = 0;
  double gini = 0;
  double rounds = 0;
  double messages = 0;
  double seconds = 0;
  std::vector<double> learning_curve;
  double discomfort = 0;
  double cpu_seconds = 0;    // Of the calling thread, which leaves out `exact`'s solver and agents in other processes.
  double liars_welfare = 0;  // In the experiment on lying: the liars' part of the welfare.
};

// Throws Interrupted rather than measure a run that was asked to end.
Measurement measure(const Instance& instance, const RunRequest& request, const Environment& environment);

// Whether another seed can give another result.
bool depends_on_seed(const proto::Settings& settings);

}  // namespace almanac
