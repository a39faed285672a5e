#pragma once

#include "common/problem/problem.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

// Simulated annealing on the same score as `market` and `exact`, from the greedy schedule. A move that loses is taken
// with a probability that falls with the loss, and with the temperature, which falls geometrically.
void place_by_annealing(const Problem& problem, const RunRequest& request, const Environment& environment,
                        Solution& solution);

}  // namespace almanac
