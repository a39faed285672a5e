#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// Books the most valuable (meeting, start) that is still possible, by preferences, bonus and wishes, again and again;
// then seats optional attendees.
Placements place_greedily(const Instance& instance);

// That candidate of `parties_of(meeting)`, with no optional attendee seated yet.
Placement bare_placement(const Meeting& meeting, Slot start, int room);

}  // namespace almanac
