#pragma once

#include "common/problem/problem.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// For a re-planning that was cut short: `negotiated`, unless it loses a previous place that is still valid, or is worse
// than leaving things as they were. Then it is those places, with what fits around them of `negotiated`.
Placements with_valid_places_kept(const Problem& problem, const Placements& negotiated);

}  // namespace almanac
