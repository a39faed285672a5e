#pragma once

#include "common/replan/working_schedule.hpp"

namespace almanac {

// Looks for places for those claimants that lack one, by opening ever more of the meetings in their way. The strongest
// claims go first. Each claimant gets one turn, and so does a meeting that loses its place to one.
void make_way_for(Meetings claimants, WorkingSchedule& work);

}  // namespace almanac
