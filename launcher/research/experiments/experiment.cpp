#include "launcher/research/experiments/experiment.hpp"

namespace almanac {

const std::vector<Experiment>& experiments() {
  static const std::vector<Experiment> table{general_experiment(),   combined_experiment(), rounds_experiment(),
                                             privacy_experiment(),   crowding_experiment(), dsa_experiment(),
                                             baselines_experiment(), lying_experiment()};
  return table;
}

}  // namespace almanac
