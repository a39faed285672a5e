#pragma once

#include "common/formats/plans/field.hpp"
#include "common/time/civil_time.hpp"

namespace almanac {

// A person's rules and wishes as a plan states them, in real time. A wish of length 0 is off.
struct DayKeys {
  struct Lunch {
    Seconds length = 30 * kMinute;
    Interval window{12 * kHour, 14 * kHour};  // Since their own midnight.
  };

  std::optional<Seconds> max_per_day;
  Seconds buffer = 0;
  Seconds break_after = 2 * kHour;
  Lunch lunch;
  std::optional<Seconds> focus;  // Unset for the usual, which depends on their hours.
  bool visitor = false;
  bool comfort = true;
};

// Those that the entry names, and the others as in `usual`.
DayKeys read_day_keys(const Field& entry, DayKeys usual);

}  // namespace almanac
