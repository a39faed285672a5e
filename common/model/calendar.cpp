#include "common/model/calendar.hpp"

#include <fmt/core.h>

#include <array>

namespace almanac {

std::string Calendar::day_name(Slot slot) const {
  constexpr std::array<const char*, 7> kWeekdays{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  const int day = slot / slots_per_day;
  const char* weekday = kWeekdays.at(day % 7);
  return days <= 7 ? weekday : fmt::format("{} (week {})", weekday, day / 7 + 1);
}

std::string Calendar::clock_time(Slot slot) const {
  const std::int64_t second = std::int64_t{slot % slots_per_day} * 86'400 / slots_per_day;
  const std::string time = fmt::format("{:02}:{:02}", second / 3600, second / 60 % 60);
  return slots_per_day <= 24 * 60 ? time : fmt::format("{}:{:02}", time, second % 60);
}

std::string Calendar::moment(Slot slot) const { return day_name(slot) + ' ' + clock_time(slot); }

std::string Calendar::interval(Slot start, Slot length) const {
  const Slot end = start + length;
  const Slot midnight = (start / slots_per_day + 1) * slots_per_day;
  if (end == midnight) return clock_time(start) + "-24:00";
  return clock_time(start) + '-' + (end < midnight ? clock_time(end) : moment(end));
}

}  // namespace almanac
