#pragma once

#include <array>
#include <utility>

#include "common/time/civil_time.hpp"

namespace almanac {

using Day = std::int32_t;  // A date on a wall clock, as days since the start of 1970.

inline Day day_of(Seconds wall_clock) { return static_cast<Day>(floor_to(wall_clock, kDay) / kDay); }
inline Day monday_of(Day day) { return day - weekday_of(day * kDay); }

// How often a series meets. It has one occurrence in each *period*: a day, some weeks from a Monday, or some months.
//
// Laid on top of each other, the periods make a *cycle* of days, in which a standing time is one day and one time of
// day. A month's cycle is its first four Mondays, Tuesdays and so on, which every month has. With a `last_weekday`, it
// is that one day.
struct Repeat {
  enum class Unit : std::uint8_t { day, week, month };
  static constexpr int kMostWeeks = 52;
  static constexpr int kMostMonths = 12;
  static constexpr int kCycleDaysInAMonth = 28;

  // Reads what `text` wrote.
  static std::optional<Repeat> parse(std::string_view text);
  // "Mon, Thu", "weekly", "every 2 weeks", "monthly", "every 3 months" or "last Friday". The phase is no part of it.
  std::string text() const;

  // With a period that holds that day in its first week or month.
  Repeat counted_from(Day day) const;
  // Whether it matters from which week or month its periods count.
  bool needs_a_phase() const { return weeks > 1 || months > 1; }
  // The most days that a period has.
  int longest_period() const;
  // Whether their periods are of one length, and their cycles alike.
  bool is_like(const Repeat& other) const {
    return unit == other.unit && weeks == other.weeks && months == other.months && last_weekday == other.last_weekday;
  }

  // The first day of the period that holds that day; nothing on a weekday without one.
  std::optional<Day> period_of(Day day) const;
  Day end_of(Day period) const;
  int cycle_days() const;
  // Nothing for a day that has no place in the cycle.
  std::optional<int> cycle_day_of(Day day) const;
  Day day_in(Day period, int cycle_day) const;

  auto operator<=>(const Repeat&) const = default;

  Unit unit = Unit::week;
  std::uint8_t weekdays = 0;  // For a unit of days: a bit for each, from Monday.
  int weeks = 1;              // For a unit of weeks: the length of a period.
  std::optional<int>
      phase;       // For several weeks or months: the number of a period's first one since 1970, modulo their count.
  int months = 1;  // For a unit of months: the length of a period.
  std::optional<int> last_weekday;  // For one month: it meets on the month's last such day. Monday is 0.
  std::string zone;                 // Whose days and clock it keeps to, if not the plan's. It is no part of `text`.
};

struct StandingTime {
  int cycle_day = 0;
  Seconds clock = 0;  // Since midnight.

  auto operator<=>(const StandingTime&) const = default;
};

// A meeting's part in a series.
struct Recurrence {
  std::string id;  // Of the series. Its occurrences share their title and their UID too.
  Repeat repeat;
  std::optional<Day> period;  // This occurrence's. Unset while one meeting stands for all: see `expand_series`.
  // In a result, the series' standing time if it has one. In an instance, the one that it is pinned to.
  std::optional<StandingTime> standing;

  // When the standing time falls in this period, on the wall clock.
  Seconds standing_wall_clock() const { return repeat.day_in(*period, standing->cycle_day) * kDay + standing->clock; }
  // "Leads, week of 2027-02-01"
  std::string occurrence_id() const;
  bool operator==(const Recurrence&) const = default;
};

// Tells the invitation of a meeting or an occurrence from all others.
using InviteKey = std::pair<std::string, Day>;
template <class Described>
InviteKey invite_key(const Described& meeting) {
  return {meeting.uid, meeting.series ? meeting.series->period.value_or(0) : 0};
}

constexpr std::array<std::string_view, 7> kWeekdayNames{"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                        "Friday", "Saturday", "Sunday"};

}  // namespace almanac
