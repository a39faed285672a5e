#pragma once

#include <bitset>
#include <map>
#include <vector>

#include "common/time/zones/zone.hpp"

namespace almanac {

// A stretch of the wall clock on some days of every week. It may run past midnight.
struct WeeklyRange {
  std::bitset<7> days;  // Monday first.
  Seconds from = 0;
  Seconds to = kDay;
  bool names_times = false;
  bool has_open_start = false;  // As in "before 6pm".
  bool has_open_end = false;    // As in "after 6pm".
  bool may_mean_pm = false;     // It was read as early morning, but was not written so as to rule out the afternoon.
  bool operator==(const WeeklyRange&) const = default;
};

using WeeklyHours = std::vector<WeeklyRange>;

// Hours by the day of the week, and for single dates. Days are midnights on the wall clock.
struct Hours {
  WeeklyHours weekly;
  std::map<Seconds, WeeklyHours> dated;  // These replace the weekly hours of their day.
  std::vector<Interval> away;            // Whole days off. Merged.
  bool operator==(const Hours&) const = default;
};

// Each open end, as in "after 6pm", stops where the `usual` hours of its day do, unless that would leave the range no
// time. On a day without usual hours, an open range counts only if it names that day.
Hours with_open_ends_closed(Hours own, const Hours& usual);

// The hours that begin on one day, in UTC. A night shift belongs to the day on which it begins.
struct DayHours {
  Seconds day = 0;
  std::vector<Interval> stretches;  // Merged, and never empty.
};

// Over at least the window.
std::vector<DayHours> hours_by_day(const Hours& hours, const Zone& zone, const Interval& window);
// As UTC, merged, over at least the window.
std::vector<Interval> intervals_of(const Hours& hours, const Zone& zone, const Interval& window);

}  // namespace almanac
