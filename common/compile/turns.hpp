#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// Sets each pool member's `Comfort::chosen_before` from the meetings that have lately been held, so that people take
// turns from week to week. The meetings must have their UIDs, and still have their pools.
void count_past_turns(Instance& instance);

// For each series with `take_turns`: steers its new occurrences to the members who have waited longest. `problem` is
// that of the instance, with its bonuses.
void give_turns(const Instance& instance, Problem& problem);

}  // namespace almanac
