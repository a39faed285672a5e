#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// For a re-planning that was cut short: `negotiated`, unless it loses a previous place that is still valid, or is worse
// than leaving things as they were. Then it is those places, with what fits around them of `negotiated`.
Placements with_valid_places_kept(const Instance& instance, const Placements& negotiated);

}  // namespace almanac
