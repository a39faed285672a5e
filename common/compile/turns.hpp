#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// Sets each pool member's `Comfort::chosen_before` from the meetings that have lately been held, so that people take
// turns from week to week. The meetings must have their UIDs, and still have their pools.
void count_past_turns(Instance& instance);

}  // namespace almanac
