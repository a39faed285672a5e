#pragma once

#include <functional>

#include "launcher/research/experiments/chart.hpp"
#include "launcher/research/experiments/trial.hpp"

// What a run is compared with: always other runs on the same instance.
namespace almanac {

// The best welfare that any run found, and the lowest upper bound that any proved.
class BestKnown {
 public:
  static constexpr const char* kAxis = "welfare / best found";

  explicit BestKnown(const std::vector<Observation>& observations);

  double share(const Observation& observation) const;
  double share_of_bound(const Workload& workload) const;  // The bound over the best welfare, so at least 1.

 private:
  struct Range {
    double found = 0;
    double bound = std::numeric_limits<double>::infinity();
  };

  std::map<std::string, Range> ranges_;
};

// The mean of a figure over the runs that `is_base` picks.
class Baseline {
 public:
  Baseline(const std::vector<Observation>& observations, double Measurement::*figure,
           const std::function<bool(const Trial&)>& is_base);

  double of(const Workload& workload) const;
  double share(const Observation& observation) const;

 private:
  double Measurement::*figure_;
  std::map<std::string, std::vector<double>> values_;
};

// A trial's value, in the line of its method.
inline Chart::Sample sample_of(const Trial& trial, std::string panel, double x, double y) {
  return {std::move(panel), trial.method, x, trial.workload.key(), y};
}

// "30 people, 50 meetings".
std::string size_of(const Workload& workload);

}  // namespace almanac
