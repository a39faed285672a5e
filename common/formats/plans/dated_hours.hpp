#pragma once

#include <map>

#include "common/formats/plans/spellings.hpp"
#include "common/formats/plans/weekly_hours.hpp"

namespace almanac {

// Hours by the day of the week, and for single dates. Days are midnights on the wall clock.
struct Hours {
  WeeklyHours weekly;
  std::map<Seconds, WeeklyHours> dated;  // These replace the weekly hours of their day.
  std::vector<Interval> away;            // Whole days off. Merged.
};

// "2027-03-24", "2027-03-29 to 2027-04-02", or several with commas or semicolons. Throws Misspelling.
std::vector<Interval> parse_days(const std::string& text, DateOrder order);

// Weekly hours as `parse_hours` reads them, or days and then times: "2027-03-24 16:00-20:00". Semicolons separate
// several. Throws Misspelling.
Hours parse_dated_hours(const std::string& text, DateOrder order);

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
