#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// Settles whose clock each series keeps to, before it has occurrences. One that was sent keeps its own, unless its row
// states a zone or a pin. A new one that is in order with another takes that one's, so that their standing times can be
// chosen together.
void choose_zones_of_series(Instance& instance);

// Whether its clock changes only by whole slots, so that a standing time begins a slot on every day.
bool keeps_to_the_slots(const Calendar& calendar);

// The standing time that its series had before, as read on the occurrence's own clock in its own period.
std::optional<StandingTime> previous_standing_of(const Recurrence& occurrence, const Recurrence& before,
                                                 const Calendar& calendar);

// Gives the calendar the zone of each series as one of its other zones.
void add_clocks_of_series(Instance& instance);

}  // namespace almanac
