#pragma once

#include "common/problem/problem.hpp"
#include "common/replan/working_schedule.hpp"

namespace almanac {

struct Rebooking {
  Placements places;
  Meetings open;  // Those that were booked again.
};

// On a full day, the people who were chosen for a candidate's interviews may have no time in common for the debrief.
// This books such a day again, one *panel* after another: a meeting `with_chosen_of` others, and all that leads up to
// it. Each meeting is as early as it can be, and chooses from those who are still free. Of several tries, the one that
// places the most is kept.
//
// It touches only single meetings that have not been sent, in the panels that share people with one of the `lacking`.
// It weighs no wish for the shape of a day.
Rebooking booked_panel_by_panel(Problem problem, const Placements& places, const Meetings& lacking,
                                const Negotiation& negotiate);

}  // namespace almanac
