#include "launcher/research/experiments/yardsticks.hpp"

#include <fmt/core.h>

#include "launcher/research/study/statistics.hpp"

namespace almanac {
namespace {

double ratio(double value, double base) { return base > 0 ? value / base : 1; }

}  // namespace

BestKnown::BestKnown(const std::vector<Observation>& observations) {
  for (const auto& [trial, run] : observations) {
    Range& range = ranges_[trial.workload.key()];
    range.found = std::max(range.found, run.welfare);
    if (run.bound > 0) range.bound = std::min(range.bound, run.bound);
  }
}

double BestKnown::share(const Observation& observation) const {
  return ratio(observation.run.welfare, ranges_.at(observation.trial.workload.key()).found);
}

double BestKnown::share_of_bound(const Workload& workload) const {
  const Range& range = ranges_.at(workload.key());
  return ratio(range.bound, range.found);
}

Baseline::Baseline(const std::vector<Observation>& observations, double Measurement::*figure,
                   const std::function<bool(const Trial&)>& is_base)
    : figure_(figure) {
  for (const auto& [trial, run] : observations) {
    if (is_base(trial)) values_[trial.workload.key()].push_back(run.*figure);
  }
}

double Baseline::of(const Workload& workload) const { return estimate(values_.at(workload.key())).mean; }

double Baseline::share(const Observation& observation) const {
  return ratio(observation.run.*figure_, of(observation.trial.workload));
}

std::string size_of(const Workload& workload) {
  return fmt::format("{} people, {} meetings", workload.shape.people, workload.shape.meetings);
}

}  // namespace almanac
