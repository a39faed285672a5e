#pragma once

#include "common/compile/layout/layout.hpp"
#include "launcher/service/organisation/snapshot.hpp"

namespace almanac::service {

// From a snapshot to the `Team` that the engine takes.

using MeetingIds = std::set<std::string>;

// With all meetings that are not cancelled, in the order in which they were asked for.
Team whole_team(const Snapshot& snapshot);

// Those meetings, and all that name them or that they name, at any remove.
MeetingIds with_linked(const Snapshot& snapshot, MeetingIds ids);

// Only those meetings, and the people, groups and rooms that they name. They must include all that are linked to them.
Team team_for(const Snapshot& snapshot, const MeetingIds& ids);

// It keeps to the record's grid of slots.
Occasion occasion_for(const Snapshot& snapshot, Seconds now);

}  // namespace almanac::service
