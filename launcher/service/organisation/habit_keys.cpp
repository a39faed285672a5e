#include "launcher/service/organisation/habit_keys.hpp"

#include <fmt/format.h>

#include "common/support/lists.hpp"
#include "common/time/time_text.hpp"

namespace almanac::service {
namespace {

// "09:00-17:00", "22:00-06:00" or "00:00-24:00"
std::string clock_range_text(Seconds from, Seconds to) {
  if (to > kDay) to -= kDay;
  return fmt::format("{:02}:{:02}-{:02}:{:02}", from / kHour, from % kHour / kMinute, to / kHour, to % kHour / kMinute);
}

std::vector<std::string> range_texts(const Hours& hours) {
  std::vector<std::string> texts;
  for (std::size_t day = 0; day < kShortWeekdays.size(); ++day) {
    for (const WeeklyRange& range : hours.weekly) {
      if (range.days[day])
        texts.push_back(fmt::format("{} {}", kShortWeekdays.at(day), clock_range_text(range.from, range.to)));
    }
  }
  for (const auto& [date, ranges] : hours.dated) {
    for (const WeeklyRange& range : ranges)
      texts.push_back(date_text(date) + ' ' + clock_range_text(range.from, range.to));
  }
  return texts;
}

std::string days_text(const Interval& days) { return date_text(days.begins) + " to " + date_text(days.ends - kDay); }

std::string length_or_off(Seconds length) { return length == 0 ? "off" : fmt::format("{}m", length / kMinute); }

}  // namespace

Json habit_keys_of(const Staff& staff, const Entity& person, Seconds now) {
  const Team::Person& stated = staff.person(person);
  const Habits habits = habits_of(staff.team, stated, staff.dates(now));
  const Notify notify =
      stated.notify.value_or(staff.team.office_named(stated.office).notify.value_or(staff.team.notify));
  const DayKeys& days = habits.days;
  return {
      {"zone", habits.zone.name()},
      {"hours", range_texts(habits.hours)},
      {"prefers", range_texts(habits.prefers)},
      {"avoids", range_texts(habits.avoids)},
      {"away", mapped(stated.away, days_text)},
      {"days_off", mapped(habits.hours.away, days_text)},
      {"lunch",
       length_or_off(days.lunch.length) +
           (days.lunch.length == 0 ? "" : " in " + clock_range_text(days.lunch.window.begins, days.lunch.window.ends))},
      {"focus", days.focus ? Json(length_or_off(*days.focus)) : Json()},
      {"break_after", length_or_off(days.break_after)},
      {"buffer", length_or_off(days.buffer)},
      {"max_per_day", length_or_off(days.max_per_day.value_or(0))},
      {"max_per_week", length_or_off(days.max_per_week.value_or(0))},
      {"max_run", length_or_off(days.max_run.value_or(0))},
      {"deliver", kDeliveryNames.at(static_cast<std::size_t>(stated.delivery))},
      {"notify", kNotifyNames.at(static_cast<std::size_t>(notify))},
      {"visitor", days.visitor},
      {"comfort", days.comfort}};
}

}  // namespace almanac::service
