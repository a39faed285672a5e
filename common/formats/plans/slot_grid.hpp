#pragma once

#include "common/formats/plans/plan.hpp"

namespace almanac {

// Ties the plan's slots to real time, and its pinned meetings to slots. The grid counts from midnight unless another
// fits better: one that holds the pins, then the starts of the previous schedule, and then the most slots within the
// hours of those in the plan's own zone, if anyone is.
void lay_grid(Plan& plan, const Zone& zone, const Interval& dates, std::span<const Seconds> earlier_starts,
              Problems& problems);

}  // namespace almanac
