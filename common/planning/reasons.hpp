#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

constexpr const char* kNotDue = "its standing time is outside the plan's dates";

// Gives each unscheduled meeting that has no reason yet, and each exception of a series, the one that the whole
// instance shows.
void give_reasons(const Instance& instance, Placements& placements);

}  // namespace almanac
