#pragma once

#include "common/replan/working_schedule.hpp"

namespace almanac {

// The steps that keep meetings where they were sent for. None of them negotiates.

// If two previous places no longer go together, the meeting that comes first here keeps its own.
std::vector<MeetingId> in_order_of_claim(const Problem& problem);

// Books every previous place that is still valid, or at which the meeting's quorum still holds.
void keep_valid_places(WorkingSchedule& work);

// Returns each meeting to its previous place if it can, since what it made way for may itself have gone elsewhere.
void put_back(WorkingSchedule& work);

}  // namespace almanac
