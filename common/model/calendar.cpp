#include "common/model/calendar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace almanac {

Seconds Calendar::wall_clock(Slot slot) const {
  if (!dates) return utc(slot);
  const auto next = std::ranges::upper_bound(dates->offsets, slot, {}, &Dates::Offset::from);
  return utc(slot) + (next == dates->offsets.begin() ? 0 : (next - 1)->seconds);
}

std::pair<Slot, Slot> Calendar::touched_by(const Interval& interval) const {
  const auto scaled = [&](Seconds time) { return std::clamp<Seconds>(time - utc(0), 0, days * kDay) * slots_per_day; };
  return {static_cast<Slot>(scaled(interval.begins) / kDay),
          static_cast<Slot>((scaled(interval.ends) + kDay - 1) / kDay)};
}

std::string Calendar::day_name(Slot slot) const {
  constexpr std::array kWeekdays{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  constexpr std::array kMonths{"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  if (dates) {
    const CivilTime date = CivilTime::of(wall_clock(slot));
    return fmt::format("{} {} {} {}", kWeekdays.at(weekday_of(wall_clock(slot))), date.day, kMonths.at(date.month - 1),
                       date.year);
  }
  const int day = std::max(0, slot) / slots_per_day;
  return days <= 7 ? kWeekdays.at(day % 7) : fmt::format("{} (week {})", kWeekdays.at(day % 7), day / 7 + 1);
}

std::string Calendar::clock_time(Slot slot) const {
  const CivilTime time = CivilTime::of(wall_clock(slot));
  const std::string text = fmt::format("{:02}:{:02}", time.hour, time.minute);
  return slots_per_day <= 24 * 60 ? text : fmt::format("{}:{:02}", text, time.second);
}

std::string Calendar::moment(Slot slot) const { return day_name(slot) + ' ' + clock_time(slot); }

std::string Calendar::interval(Slot start, Slot length) const {
  const Slot end = start + length;
  const Seconds midnight = floor_to(wall_clock(start), kDay) + kDay;
  if (wall_clock(end) == midnight) return clock_time(start) + "-24:00";
  return clock_time(start) + '-' + (wall_clock(end) < midnight ? clock_time(end) : moment(end));
}

}  // namespace almanac
