#pragma once

#include <set>
#include <span>
#include <vector>

#include "common/model/timetable.hpp"

namespace almanac {

// Its `farewells`, which together name all who are `dropped`.
std::vector<Invite> farewells_of(const Invite& invite);

// All whom its text names, without its room.
std::span<const std::string> people_named_in(const Invite& invite);

// For the hub of a deployment, which is not to know who attends.
Invite without_names(Invite invite);

// First, what people's calendars are to hold: an invite for each scheduled meeting, and a cancelled one for each that
// was sent before and now has no place. Those that differ from before get the new revision as their sequence number,
// which so can only rise. Second, the invites that are past, and are only remembered.
std::pair<std::vector<Invite>, std::vector<Invite>> invites_for(const Timetable& timetable,
                                                                const std::optional<Previous>& previous);

}  // namespace almanac
