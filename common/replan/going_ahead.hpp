#pragma once

#include "common/replan/working_schedule.hpp"

namespace almanac {

// The steps in which a meeting with a quorum goes ahead without some of its required attendees.
//
// Strategies know only of required attendees and of guests. So in these steps the dispensable attendees are negotiated
// as guests, and the quorum is checked afterwards. Nobody is absent who could come.

// That place with everyone in it who can come, of a meeting that has none at present. The quorum may not hold there.
Placement with_all_who_can_come(const Bookings& bookings, MeetingId id, Placement place);

// Places those of the meetings that have a quorum where they were sent for, or at their standing times, if the quorum
// holds there.
void go_ahead_at_home(const Meetings& open, WorkingSchedule& work);

// Gives those that still lack a place the time that suits the most people. A series without a standing time gets one
// likewise.
void suit_the_most(const Meetings& open, WorkingSchedule& work);

// Seats every required attendee who is absent and can come.
void let_absentees_back(Bookings& bookings);

}  // namespace almanac
