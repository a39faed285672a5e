#pragma once

#include "common/problem/problem.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// Books the most valuable (meeting, start) that is still possible, by preferences, bonus and wishes, again and again;
// then seats optional attendees.
Placements place_greedily(const Problem& problem);

// That candidate of `parties_of(meeting)`, with no optional attendee seated yet.
Placement bare_placement(const Problem::Meeting& meeting, Slot start, int room);

}  // namespace almanac
