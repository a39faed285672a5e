#include "common/time/spacing.hpp"

#include <algorithm>

#include "common/time/cycle.hpp"

namespace almanac {

SlotRange reach_of_occurrence(const Calendar& calendar, const Repeat& repeat, const Neighbours& neighbours,
                              bool skips_if_missed) {
  const Day period = neighbours.period;
  const Slot standing = Cycle(calendar, repeat).slot_in(period, neighbours.standing_position);
  if (skips_if_missed) return {standing, standing + 1};

  const int cycle_day = neighbours.standing_position / calendar.slots_per_day;
  const auto standing_in = [&](Day day) {
    const Day other = repeat.unit == Repeat::Unit::day ? day : *repeat.period_of(day);
    return standing + (repeat.day_in(other, cycle_day) - repeat.day_in(period, cycle_day)) * calendar.slots_per_day;
  };
  const Slot third = ((repeat.end_of(period) - period) * calendar.slots_per_day + 2) / 3;
  return {std::min(standing, neighbours.before.value_or(standing_in(period - 1)) + third),
          std::max(standing, neighbours.after.value_or(standing_in(repeat.end_of(period))) - third) + 1};
}

}  // namespace almanac
