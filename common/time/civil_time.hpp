#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace almanac {

// Since the start of 1970: in UTC, or on a wall clock that is read as if it showed UTC.
using Seconds = std::int64_t;

constexpr Seconds kMinute = 60;
constexpr Seconds kHour = 3600;
constexpr Seconds kDay = 86'400;
constexpr Seconds kEndOfTime = 32'503'680'000;  // The year 3000.

struct CivilTime {
  static CivilTime of(Seconds time);

  // Nothing if there is no such day or time.
  std::optional<Seconds> seconds() const;

  int year = 1970;
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  int second = 0;
};

inline Seconds floor_to(Seconds time, Seconds step) { return time - ((time % step) + step) % step; }

// 0 is Monday.
inline int weekday_of(Seconds time) { return static_cast<int>((floor_to(time, kDay) / kDay % 7 + 10) % 7); }

std::string date_text(Seconds time);  // "2027-03-23"
std::string utc_text(Seconds time);   // "2027-03-23T08:00:00Z"
std::optional<Seconds> parse_utc(std::string_view text);

// From `begins` up to, not including, `ends`.
struct Interval {
  Seconds begins = 0;
  Seconds ends = 0;

  auto operator<=>(const Interval&) const = default;
};

}  // namespace almanac
