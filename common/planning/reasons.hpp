#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// Gives each unscheduled meeting that has no reason yet the one that the whole instance shows.
void give_reasons(const Instance& instance, Placements& placements);

}  // namespace almanac
