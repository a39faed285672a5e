#include "common/model/occurrences.hpp"

#include "common/time/cycle.hpp"

namespace almanac {

SlotRange slots_of_period(const Calendar& calendar, const Recurrence& series) {
  const auto slot = [&](Day day) {
    return std::max(0, slot_at_wall_clock(calendar.in_zone(series.repeat.zone), day * kDay));
  };
  return {slot(*series.period), slot(series.repeat.end_of(*series.period))};
}

SlotRange due_starts(const Instance& instance, const Meeting& occurrence) {
  if (occurrence.pinned && !occurrence.begun) return {};
  const SlotRange period = slots_of_period(instance.calendar, *occurrence.series);
  const SlotRange dates = instance.calendar.inside(dates_of(instance, occurrence));
  const Slot first = std::max({period.first, dates.first, first_open_slot(instance, occurrence)});
  const SlotRange starts{first, std::max(first, std::min(period.end, dates.end - occurrence.length + 1))};
  const Repeat& repeat = occurrence.series->repeat;
  if (!repeat.last_weekday) return starts;
  // Its day is known before its standing time is, and the rest of the month is only for an exception.
  const Recurrence that_day{.repeat = {.unit = Repeat::Unit::day, .zone = repeat.zone},
                            .period = repeat.day_in(*occurrence.series->period, 0)};
  return starts.shared_with(slots_of_period(instance.calendar, that_day)) > 0 ? starts : SlotRange();
}

}  // namespace almanac
