#include "common/team/dates.hpp"

namespace almanac {

PlanDates PlanDates::of(PlanDay from, PlanDay to, const Zone& zone, Seconds now) {
  using Kind = PlanDay::Kind;
  const Seconds today = floor_to(now + zone.offset_at(now), kDay);
  const auto midnight_of = [&](PlanDay day, Seconds first_day) {
    if (day.kind == Kind::date) return day.value;
    if (day.kind == Kind::after_today) return today + day.value * kDay;
    if (day.kind == Kind::after_first_day) return first_day + day.value * kDay;
    const Seconds ahead = day.value - weekday_of(today);
    return today + (day.kind == Kind::next_weekday && ahead <= 0 ? ahead + 7 : ahead) * kDay;
  };
  const Seconds first = midnight_of(from, today);
  const Interval days{first, midnight_of(to, first) + kDay};
  const bool from_rolls = from.kind != Kind::date;
  const bool end_rolls = to.kind == Kind::after_first_day ? from_rolls : to.kind != Kind::date;
  return {days,
          {zone.to_utc(days.begins), zone.to_utc(days.ends)},
          from_rolls || end_rolls,
          from.kind == Kind::after_today || from.kind == Kind::after_first_day,
          end_rolls};
}

}  // namespace almanac
