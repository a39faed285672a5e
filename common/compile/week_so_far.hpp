#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// A plan that rolls on begins in the middle of a week. This counts the meetings that were held earlier in that week
// against each person's `max_per_week`.
void count_the_week_so_far(Instance& instance);

}  // namespace almanac
