#pragma once

#include "common/formats/invitations/ics_zone.hpp"
#include "common/model/previous.hpp"

namespace almanac {

// One VEVENT: what it says, and the lines that say when.
struct IcsEvent {
  Invite invite;
  std::vector<std::string> timing;
};

std::vector<std::string> timing_of(const Interval& time);  // Of a single meeting.
std::string rule_line(const Recurrence& series, std::size_t count);
IcsEvent override_of(const Invite& occurrence, Seconds standing_wall_clock, const IcsZone& zone);

// The occurrence that was sent last, and so says how the series stands. One that is cancelled counts only if all are.
const Invite& latest_of(const std::vector<Invite>& occurrences);
// The latest word of these occurrences on how their series repeats. It always has a standing time.
Recurrence latest_rule(const std::vector<Invite>& occurrences, const IcsZone& zone);

// The events that make a volume of a series: one with its rule, and an override for each occurrence that differs from
// that.
//
// The rule runs at the present standing time from the first occurrence that was ever sent to the last. So an occurrence
// that was held at an earlier standing time is an override, and stays where it was. One that is cancelled, or was never
// sent, is excluded. If all are, the series is cancelled.
//
// `occurrences` are all the invites of one volume that its reader was sent, the past ones too. There is at least one.
std::vector<IcsEvent> events_of_series(std::vector<Invite> occurrences, const IcsZone& zone);

}  // namespace almanac
