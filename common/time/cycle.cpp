#include "common/time/cycle.hpp"

namespace almanac {

std::optional<Slot> Cycle::position_of(Slot slot) const {
  const Seconds wall_clock = calendar_.wall_clock(slot);
  const std::optional<int> day = repeat_.cycle_day_of(day_of(wall_clock));
  if (!day || slot_at_wall_clock(calendar_, wall_clock) != slot) return std::nullopt;
  return position_of(StandingTime{*day, wall_clock - floor_to(wall_clock, kDay)});
}

Slot Cycle::position_of(const StandingTime& time) const {
  return time.cycle_day * calendar_.slots_per_day + static_cast<Slot>(time.clock * calendar_.slots_per_day / kDay);
}

// The grid need not count from midnight.
StandingTime Cycle::time_at(Slot position) const {
  const Seconds first = calendar_.wall_clock(0);
  const Seconds phase = (first - floor_to(first, kDay)) % calendar_.duration(1);
  return {position / calendar_.slots_per_day, phase + calendar_.duration(position % calendar_.slots_per_day)};
}

Slot Cycle::slot_in(Day period, Slot position) const {
  return slot_at_wall_clock(calendar_, Recurrence{{}, repeat_, period, time_at(position)}.standing_wall_clock());
}

// Between two clock changes, the wall clock runs evenly.
Slot slot_at_wall_clock(const Calendar& calendar, Seconds wall_clock) {
  if (wall_clock <= calendar.wall_clock(0) - calendar.duration(1)) return -1;
  const auto slot_from = [&](Slot first) {
    const Seconds utc = wall_clock - calendar.wall_clock(first) + calendar.utc(first);
    return std::max(first, calendar.touched_by({utc, utc}).second);
  };
  Slot slot = slot_from(0);
  for (const Dates::Offset& offset : calendar.dates->offsets) {
    if (slot >= offset.from) slot = slot_from(offset.from);
  }
  return slot;
}

SlotRange week_around(const Calendar& calendar, Slot slot) {
  const Day monday = monday_of(day_of(calendar.wall_clock(slot)));
  return {slot_at_wall_clock(calendar, monday * kDay), slot_at_wall_clock(calendar, (monday + 7) * kDay)};
}

}  // namespace almanac
