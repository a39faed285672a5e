#pragma once

#include "common/explain/overloads.hpp"
#include "common/explain/why_moved.hpp"

namespace almanac {

// Why a meeting that is due has no place in the schedule.
Reason why_left_out(const WholeSchedule& schedule, MeetingId id, Overloads& overloads);

// The same, as far as the meeting's own agent can tell.
Reason reason_for(Dropout dropout);

}  // namespace almanac
