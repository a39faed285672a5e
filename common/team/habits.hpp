#pragma once

#include "common/team/hours.hpp"

namespace almanac {

// A person's rules and wishes as a plan states them, in real time. A wish of length 0 is off.
struct DayKeys {
  struct Lunch {
    Seconds length = 30 * kMinute;
    Interval window{12 * kHour, 14 * kHour};  // Since their own midnight.
    bool operator==(const Lunch&) const = default;
  };

  std::optional<Seconds> max_per_day;
  Seconds buffer = 0;
  Seconds break_after = 2 * kHour;
  Lunch lunch;
  std::optional<Seconds> focus;  // Unset for the usual, which depends on their hours.
  bool visitor = false;
  bool comfort = true;
  std::optional<Seconds> max_per_week;
  std::optional<Seconds> max_run;
  bool operator==(const DayKeys&) const = default;
};

// All that a person's preferences and workdays are made from.
struct Habits {
  Zone zone;
  Hours hours;
  Hours prefers;
  Hours avoids;
  DayKeys days;
  bool prefers_before_avoids = false;  // An hour that is in both is otherwise avoided.
  bool operator==(const Habits&) const = default;
};

// Those that the hours of that day cover, in UTC.
std::vector<Interval> lunch_windows_on(const DayHours& hours, const Habits& habits);

}  // namespace almanac
