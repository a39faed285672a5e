#pragma once

#include <optional>

#include "common/time/zones/zone.hpp"

namespace almanac {

// A day of a plan. All kinds but `date` depend on the clock.
struct PlanDay {
  enum class Kind : std::uint8_t { date, after_today, after_first_day, this_weekday, next_weekday, coming_weekday };

  // On the wall clock. A coming weekday is the first one from `first_day` or `today` on, whichever is later.
  Seconds midnight(Seconds today, Seconds first_day) const;

  Kind kind = Kind::date;
  Seconds value = 0;  // A midnight on the wall clock; or how many days later; or a weekday, from 0 for Monday.
};

struct Moment {
  // A bare date means its start.
  Seconds utc(const Zone& zone) const { return offset ? wall_clock - *offset : zone.to_utc(wall_clock); }

  Seconds wall_clock = 0;
  bool has_time = false;
  std::optional<Seconds> offset;  // If it says "Z" or "+01:00".
  std::optional<PlanDay> day;     // If it says "tomorrow" or the like. `wall_clock` is then the time of day.
};

// What a plan's first and last day come to at one time.
struct PlanDates {
  static PlanDates of(PlanDay from, PlanDay to, const Zone& zone, Seconds now);

  Interval days;    // On the wall clock, from the first midnight to the last.
  Interval window;  // The same in UTC.
  bool needs_the_clock = false;
  bool rolls_daily = false;  // The first day is another one on each day.
  bool end_rolls = false;    // The last day moves on, and so reaches every later date in time.
};

}  // namespace almanac
