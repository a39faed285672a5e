#pragma once

#include "common/model/instance.hpp"

namespace almanac {

SlotRange slots_of_period(const Calendar& calendar, const Recurrence& series);

// An occurrence exists if its standing time is one of these starts: those of its period that are within its dates and
// not past. One that is pinned has none, since the standing time has no bearing on it.
SlotRange due_starts(const Instance& instance, const Meeting& occurrence);

// Whether it is a row that has not been expanded into its occurrences.
inline bool stands_for_a_series(const Meeting& meeting) { return meeting.series && !meeting.series->period; }

}  // namespace almanac
