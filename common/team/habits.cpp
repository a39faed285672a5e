#include "common/team/habits.hpp"

namespace almanac {

std::vector<Interval> lunch_windows_on(const DayHours& hours, const Habits& habits) {
  std::vector<Interval> windows;
  // A night shift's meal may fall on the next date.
  for (const Seconds date : {hours.day, hours.day + kDay}) {
    const Interval lunch{habits.zone.to_utc(date + habits.days.lunch.window.begins),
                         habits.zone.to_utc(date + habits.days.lunch.window.ends)};
    if (lunch.begins >= hours.stretches.front().begins && lunch.ends <= hours.stretches.back().ends)
      windows.push_back(lunch);
  }
  return windows;
}

}  // namespace almanac
