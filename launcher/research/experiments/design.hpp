#pragma once

#include "launcher/research/experiments/experiment.hpp"

// What the experiments' plans are made of.
namespace almanac {

struct Size {
  int people = 0;
  int meetings = 0;
  int days = 7;
};

// An experiment that chooses a strategy's defaults has instances of its own, so that none is judged on what it was
// tuned on.
enum class InstanceSet { judging, tuning };

// The instances of one point.
std::vector<Workload> workloads_of(const Scale& scale, Size size, InstanceSet set = InstanceSet::judging);

// A run of a strategy with its defaults, named after it.
Trial trial_of(const Scale& scale, const Workload& workload, const std::string& strategy);

// Adds the trial with seeds 1 to `runs`, or once if seeds make no difference or the scale is quick.
void add_runs(std::vector<Trial>& trials, const Scale& scale, Trial trial, int runs);

// Long runs of `market` and `anneal`, so that the best schedule found is close to the optimum. They get no line in a
// chart.
void add_reference_runs(std::vector<Trial>& trials, const Scale& scale, const Workload& workload);
constexpr const char* kReference = "reference";  // Their `method`.

}  // namespace almanac
