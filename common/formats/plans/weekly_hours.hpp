#pragma once

#include <bitset>
#include <string_view>
#include <tuple>
#include <vector>

#include "common/time/civil_time.hpp"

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
};

using WeeklyHours = std::vector<WeeklyRange>;

// "Mon-Fri 09:00-17:00", "Mon, Wed 9am-1pm, 14-16", "Fri", "22:00-06:00", "Tue after 6pm". Throws Misspelling.
WeeklyHours parse_hours(std::string_view text);

}  // namespace almanac
