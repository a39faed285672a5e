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
};

struct Experiment {
  std::string name;
  std::string summary;
  std::vector<Trial> (*plan)(const Scale&);
  std::vector<Chart> (*charts)(const std::vector<Observation>&);
};

const std::vector<Experiment>& experiments();

std::vector<Chart> general_charts(const std::vector<Observation>& observations);
std::vector<Chart> combined_charts(const std::vector<Observation>& observations);
std::vector<Chart> rounds_charts(const std::vector<Observation>& observations);
std::vector<Chart> privacy_charts(const std::vector<Observation>& observations);

}  // namespace almanac
