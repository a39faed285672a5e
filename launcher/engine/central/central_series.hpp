#pragma once

#include "launcher/engine/central/central.hpp"

namespace almanac {

// Places the meetings of a problem with series by a central solver, in the same passes as agents would
// (agents/series/in_passes.hpp). The passes together get half of the time limit.
void place_in_passes(const CentralSolver& solver, const Problem& problem, RunRequest request,
                     const Environment& environment, Solution& solution);

}  // namespace almanac
