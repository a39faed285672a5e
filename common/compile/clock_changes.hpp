#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// Sets `PlanFacts::clock_changes` and `other_zones`, if the instance or its previous schedule has a series, and its
// zone is a known one.
void set_clock_changes(Instance& instance);

}  // namespace almanac
