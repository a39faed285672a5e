#pragma once

#include "common/formats/ics_zone.hpp"
#include "common/model/previous.hpp"

namespace almanac {

// One VEVENT: what it says, and the lines that say when.
struct IcsEvent {
  Invite invite;
  std::vector<std::string> timing;
};

// The events that make a series: one with its rule, and an override for each occurrence that differs from that.
//
// The rule runs at the present standing time from the first occurrence that was ever sent to the last. So an occurrence
// that was held at an earlier standing time is an override, and stays where it was. One that is cancelled, or was never
// sent, is excluded. If all are, the series is cancelled.
//
// `occurrences` are all the invites of one series that its reader was sent, the past ones too. There is at least one.
std::vector<IcsEvent> events_of_series(std::vector<Invite> occurrences, const IcsZone& zone);

}  // namespace almanac
