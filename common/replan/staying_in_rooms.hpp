#pragma once

#include "common/problem/problem.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// Deals the rooms of a valid schedule out again, so that people stay in one room for meetings that follow each other.
// It goes through the meetings in order of time. Each takes the room that its people come from, if it can exchange
// rooms with the meetings in its way.
//
// Invariant: no time and no attendee changes, so neither does the score. A meeting keeps the room that it was sent for,
// and an occurrence that of its series.
void let_people_stay_in_rooms(const Problem& problem, Placements& placements);

}  // namespace almanac
