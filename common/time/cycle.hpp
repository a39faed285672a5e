#pragma once

#include "common/time/calendar.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// Folds a calendar with dates onto the cycle of a way to repeat (repeat.hpp). The cycle is a short calendar of its own,
// whose slots are called *positions*. They go by the wall clock, so a position is the same time of day on both sides of
// a clock change. It is the clock of the series' own zone.
class Cycle {
 public:
  Cycle(const Calendar& calendar, const Repeat& repeat) : calendar_(calendar.in_zone(repeat.zone)), repeat_(repeat) {}

  Slot positions() const { return repeat_.cycle_days() * calendar_.slots_per_day; }
  // It has a day more than the cycle, for meetings that run past its last midnight.
  Calendar folded() const { return {repeat_.cycle_days() + 1, calendar_.slots_per_day}; }

  // Nothing on a day outside the cycle, or the second time that the clock shows an hour.
  std::optional<Slot> position_of(Slot slot) const;
  Slot position_of(const StandingTime& time) const;
  StandingTime time_at(Slot position) const;
  // The first slot that is not before that position of a period. It may lie outside the calendar, and it has another
  // position if the clock skips that one.
  Slot slot_in(Day period, Slot position) const;

 private:
  Calendar calendar_;
  Repeat repeat_;
};

// The first slot that does not begin before that time on the wall clock: -1 or less if that is before the calendar, and
// at most the number of slots.
Slot slot_at_wall_clock(const Calendar& calendar, Seconds wall_clock);

// The slots from the Monday to the Sunday of the week that holds this one.
SlotRange week_around(const Calendar& calendar, Slot slot);

}  // namespace almanac
