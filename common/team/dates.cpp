#include "common/team/dates.hpp"
#include <algorithm>

namespace almanac {

Seconds PlanDay::midnight(Seconds today, Seconds first_day) const {
  if (kind == Kind::date) return value;
  if (kind == Kind::after_today) return today + value * kDay;
  if (kind == Kind::after_first_day) return first_day + value * kDay;
  const Seconds from = kind == Kind::coming_weekday ? std::max(today, first_day) : today;
  const Seconds ahead = value - weekday_of(from);
  const bool is_next_week = kind == Kind::next_weekday ? ahead <= 0 : kind == Kind::coming_weekday && ahead < 0;
  return from + (is_next_week ? ahead + 7 : ahead) * kDay;
}

PlanDates PlanDates::of(PlanDay from, PlanDay to, const Zone& zone, Seconds now) {
  using Kind = PlanDay::Kind;
  const Seconds today = floor_to(now + zone.offset_at(now), kDay);
  const Seconds first = from.midnight(today, today);
  const Interval days{first, to.midnight(today, first) + kDay};
  const bool from_rolls = from.kind != Kind::date;
  const bool end_rolls = to.kind == Kind::after_first_day ? from_rolls : to.kind != Kind::date;
  return {days,
          {zone.to_utc(days.begins), zone.to_utc(days.ends)},
          from_rolls || end_rolls,
          from.kind == Kind::after_today || from.kind == Kind::after_first_day,
          end_rolls};
}

}  // namespace almanac
