#pragma once

#include "common/replan/working_schedule.hpp"

namespace almanac {

// Negotiates the single meetings with `moves: freely` again, together with those that have not been sent yet. None may
// lose its place for it. Unless the problem gives the cost of a move, that is raised until at most a quarter of the
// meetings move.
void tidy(WorkingSchedule& work);

}  // namespace almanac
