#pragma once

#include <optional>
#include <string>
#include <vector>

#include "launcher/research/experiments/chart.hpp"
#include "launcher/research/experiments/trial.hpp"

namespace almanac {

struct Scale {
  bool quick = false;
  std::optional<double> solver_seconds;
  std::uint64_t seed = 1;
  std::optional<int> instances;  // For each point.
};

// A list of runs, and the charts that are drawn from their results.
struct Experiment {
  std::string name;
  std::string summary;
  std::vector<Trial> (*plan)(const Scale&);
  std::vector<Chart> (*charts)(const std::vector<Observation>&);
};

const std::vector<Experiment>& experiments();

// Chapter 6 of Wiedemair's thesis.
Experiment general_experiment();
Experiment combined_experiment();
Experiment rounds_experiment();
Experiment privacy_experiment();

Experiment crowding_experiment();
Experiment dsa_experiment();
Experiment baselines_experiment();
Experiment lying_experiment();

}  // namespace almanac
