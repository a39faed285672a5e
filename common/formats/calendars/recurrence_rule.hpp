#pragma once

#include <vector>

#include "common/formats/calendars/stamps.hpp"
#include "common/time/civil_time.hpp"

namespace almanac {

// An RRULE (RFC 5545, 3.3.10). Each BY list is sorted and without repeats, and empty if the rule lacks that part.
// Negative numbers count from the end.
struct RecurrenceRule {
  enum class Frequency { secondly, minutely, hourly, daily, weekly, monthly, yearly };
  struct Weekday {
    int day = 0;      // 0 is Monday.
    int ordinal = 0;  // 2 for the second of its month or year, and 0 for all.
    auto operator<=>(const Weekday&) const = default;
  };

  // `text` is in capitals. A rule that cannot be read is not `sound`, but may still show its `until`.
  explicit RecurrenceRule(const std::string& text);

  bool sound = true;
  Frequency frequency = Frequency::daily;
  Seconds interval = 1;
  std::optional<Seconds> count;
  std::optional<Stamp> until;
  int week_start = 0;
  std::vector<int> seconds;
  std::vector<int> minutes;
  std::vector<int> hours;
  std::vector<Weekday> weekdays;
  std::vector<int> month_days;
  std::vector<int> year_days;
  std::vector<int> weeks;
  std::vector<int> months;
  std::vector<int> positions;
  // Set if it is in another calendar or has a SKIP (RFC 7529): its text without COUNT and UNTIL.
  std::string scaled;
};

}  // namespace almanac
