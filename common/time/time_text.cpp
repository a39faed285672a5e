#include "common/time/time_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "common/support/text.hpp"
#include "common/time/series_text.hpp"

namespace almanac {

std::string day_text(const Calendar& calendar, Slot slot) {
  constexpr std::array kMonths{"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  if (calendar.dates) {
    const CivilTime date = CivilTime::of(calendar.wall_clock(slot));
    return fmt::format("{} {} {} {}", kShortWeekdays.at(weekday_of(calendar.wall_clock(slot))), date.day,
                       kMonths.at(date.month - 1), date.year);
  }
  const int day = std::max(0, slot) / calendar.slots_per_day;
  return calendar.days <= 7 ? kShortWeekdays.at(day % 7)
                            : fmt::format("{} (week {})", kShortWeekdays.at(day % 7), day / 7 + 1);
}

std::string clock_text(const Calendar& calendar, Slot slot) {
  const CivilTime time = CivilTime::of(calendar.wall_clock(slot));
  const std::string text = fmt::format("{:02}:{:02}", time.hour, time.minute);
  return calendar.slots_per_day <= 24 * 60 ? text : fmt::format("{}:{:02}", text, time.second);
}

std::string moment_text(const Calendar& calendar, Slot slot) {
  return day_text(calendar, slot) + ' ' + clock_text(calendar, slot);
}

std::string clock_text_at(const Calendar& calendar, Seconds utc) {
  const Slot slot = calendar.touched_by({utc, utc}).first;
  const CivilTime time = CivilTime::of(utc + calendar.wall_clock(slot) - calendar.utc(slot));
  return fmt::format("{:02}:{:02}", time.hour, time.minute);
}

std::string duration_text(Seconds duration) {
  if (duration == kHour) return "an hour";
  if (duration >= 2 * kDay) return counted(duration / kDay, "day");
  std::string minutes = counted(duration % kHour / kMinute, "minute");
  if (duration < kHour) return minutes;
  return counted(duration / kHour, "hour") + (duration % kHour < kMinute ? "" : ' ' + minutes);
}

std::string city_of(const std::string& zone) { return replaced(zone.substr(zone.rfind('/') + 1), "_", " "); }

std::string interval_text(const Calendar& calendar, Slot start, Slot length) {
  const Slot end = start + length;
  const Seconds midnight = floor_to(calendar.wall_clock(start), kDay) + kDay;
  if (calendar.wall_clock(end) == midnight) return clock_text(calendar, start) + "-24:00";
  return clock_text(calendar, start) + '-' +
         (calendar.wall_clock(end) < midnight ? clock_text(calendar, end) : moment_text(calendar, end));
}

std::string times_text(const Calendar& calendar, Slot start, Slot length, int minutes) {
  const Seconds ends = calendar.utc(start) + minutes * kMinute;
  if (minutes == 0 || ends == calendar.utc(start + length)) return interval_text(calendar, start, length);
  const Slot last = start + length - 1;
  const bool is_same_day = day_of(calendar.wall_clock(last)) == day_of(calendar.wall_clock(start));
  return clock_text(calendar, start) + '-' + (is_same_day ? "" : day_text(calendar, last) + ' ') +
         clock_text_at(calendar, ends);
}

}  // namespace almanac
