#pragma once

#include "common/time/zones/zone.hpp"

namespace almanac {

// A date or a time as an iCalendar file writes it.
struct Stamp {
  Seconds utc() const { return zone->to_utc(wall_clock); }

  Seconds wall_clock = 0;
  bool is_date = false;
  bool floats = false;  // It names no zone, and `zone` is the calendar's or the owner's.
  const Zone* zone = nullptr;
  Seconds doubt = 0;  // Of one that could not be read: how far from `wall_clock` it may have been meant to be.
};

// A duration. Its days follow the wall clock across clock changes, and the rest is exact.
struct Length {
  Seconds end_from(const Stamp& start) const { return start.zone->to_utc(start.wall_clock + days * kDay) + exact; }
  Seconds roughly() const { return days * kDay + exact; }

  Seconds days = 0;
  Seconds exact = 0;
};

// Longer than any two dates are apart.
constexpr Seconds kForever = 4'000'000 * kDay;

struct Period {
  // From its end or its duration. With neither, a date lasts a day and a time takes none.
  Length extent() const;

  Stamp start;
  std::optional<Stamp> end;
  std::optional<Length> length;
};

// Reads "20270322", "20270322T090000" or "20270322T090000Z". Only the last does not float. The caller sets the zone.
std::optional<Stamp> parse_stamp(std::string_view text);

// What can still be told of a time that `parse_stamp` refuses: its month, its year, or nothing.
Stamp doubtful_stamp(std::string_view text);

// "PT1H30M", "P2D" or "-P1W". The T may be misplaced, as in Synology's "PT1W", but every number needs its unit.
std::optional<Length> parse_duration(std::string_view text);

}  // namespace almanac
