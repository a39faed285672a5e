#pragma once

#include "common/compile/layout/layout.hpp"

namespace almanac {

// Lets a team with mistakes be planned as far as they do not reach. Each person, room and request with a mistake is
// marked as `held_back`, as are the requests that name a group with one. Parts that were marked before stay so. The
// meetings of all those then stay as they were sent: see compile/past.hpp.
//
// Returns false if a mistake bears on every meeting, as one in the team's dates does.
bool hold_back_mistakes(Team& team, const Occasion& occasion);

// What a part with a mistake is marked with.
constexpr const char* kRowHasAMistake = "its row in the plan has a mistake, or names a group that has one";
std::string entry_has_a_mistake(const std::string& name);

// Where only a part of a team is planned, its people's other meetings are held back with this.
constexpr const char* kOutsideThePart = "it is outside the part of the schedule that was planned";

}  // namespace almanac
