#pragma once

#include "common/model/previous.hpp"

// A calendar holds a series as one event with all of its history, and each update replaces that event. So a series
// that went on for ever would grow for ever. It is cut into *volumes* instead, each an event with a UID of its own.
// A volume that is over is never sent again: it stays in people's calendars, and the record can forget it.
//
// A volume grows in steps of 26 weeks from its first period. Once it has begun, an occurrence that would need a
// further step opens the next volume. So a plan's first run makes one event of each series, however long it is.
namespace almanac {

// The UID of the invite's event. For a single meeting and a first volume, that is the invite's own.
std::string event_uid(const Invite& invite);
// The other way round. Any other UID is returned as it is.
std::string without_volume(const std::string& event_uid);

// The day after the step that holds `period`, in a volume whose first period is `first`.
Day end_of_step(Day first, Day period);

// Gives each occurrence among the `invites` its volume: the one that it had among those `sent`, if it is not new.
void assign_volumes(std::vector<Invite>& invites, const std::vector<Invite>& sent, Seconds plan_begins);

// Takes out the volumes that a later one replaced some weeks ago.
void forget_replaced_volumes(std::vector<Invite>& past, Seconds plan_begins);

}  // namespace almanac
