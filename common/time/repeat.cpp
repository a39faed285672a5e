#include "common/time/repeat.hpp"

#include <fmt/format.h>

#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr Day kAMonday = 4;

int modulo(int number, int by) { return (number % by + by) % by; }
int week_of(Day day) { return (monday_of(day) - kAMonday) / 7; }
Day first_of_month(Day day) { return day + 1 - CivilTime::of(day * kDay).day; }

// Since the start of 1970.
int month_of(Day day) {
  const CivilTime date = CivilTime::of(day * kDay);
  return (date.year - 1970) * 12 + date.month - 1;
}

// The middle of a month that is so far from another's is within a few days of that many average months.
Day months_after(Day first, int months) { return first_of_month(first + 14 + months * 487 / 16); }

}  // namespace

std::optional<Repeat> Repeat::parse(std::string_view text) {
  for (int day = 0; day < 7; ++day) {
    if (Repeat last{.unit = Unit::month, .last_weekday = day}; text.starts_with("last ") && last.text() == text)
      return last;
  }
  Repeat repeat{.unit = text.find("month") == std::string_view::npos ? Unit::week : Unit::month};
  if (text.starts_with("every "))
    (repeat.unit == Unit::month ? repeat.months : repeat.weeks) =
        parse_number<int>(trimmed(text.substr(6, 2))).value_or(0);
  for (std::size_t day = 0; day < kWeekdayNames.size(); ++day) {
    if (text.find(kWeekdayNames.at(day).substr(0, 3)) == std::string_view::npos) continue;
    repeat.unit = Unit::day;
    repeat.weekdays |= 1U << day;
  }
  return repeat.weeks > 0 && repeat.weeks <= kMostWeeks && repeat.months > 0 && repeat.months <= kMostMonths &&
                 repeat.text() == text
             ? std::optional(repeat)
             : std::nullopt;
}

std::string Repeat::text() const {
  if (last_weekday) return fmt::format("last {}", kWeekdayNames.at(*last_weekday));
  if (unit == Unit::month) return months == 1 ? "monthly" : fmt::format("every {} months", months);
  if (unit == Unit::week) return weeks == 1 ? "weekly" : fmt::format("every {} weeks", weeks);
  std::vector<std::string> names;
  for (std::size_t day = 0; day < kWeekdayNames.size(); ++day) {
    if ((weekdays >> day & 1U) != 0) names.emplace_back(kWeekdayNames.at(day).substr(0, 3));
  }
  return joined(names);
}

Repeat Repeat::counted_from(Day day) const {
  Repeat counted = *this;
  if (weeks > 1) counted.phase = modulo(week_of(day), weeks);
  if (months > 1) counted.phase = modulo(month_of(day), months);
  return counted;
}

std::optional<Day> Repeat::period_of(Day day) const {
  if (unit == Unit::month)
    return months == 1 ? first_of_month(day)
                       : months_after(first_of_month(day), -modulo(month_of(day) - phase.value_or(0), months));
  if (unit == Unit::week) return monday_of(day) - 7 * modulo(week_of(day) - phase.value_or(0), weeks);
  return (weekdays >> static_cast<unsigned>(weekday_of(day * kDay)) & 1U) != 0 ? std::optional(day) : std::nullopt;
}

Day Repeat::end_of(Day period) const {
  return unit == Unit::month ? months_after(period, months) : period + cycle_days();
}

int Repeat::longest_period() const { return unit == Unit::month ? 31 * months : cycle_days(); }

int Repeat::cycle_days() const {
  if (unit == Unit::day || last_weekday) return 1;
  return unit == Unit::month ? kCycleDaysInAMonth * months : 7 * weeks;
}

std::optional<int> Repeat::cycle_day_of(Day day) const {
  const std::optional<Day> period = period_of(day);
  if (!period || unit != Unit::month) return period ? std::optional(day - *period) : std::nullopt;
  if (last_weekday) return day == day_in(*period, 0) ? std::optional(0) : std::nullopt;
  const int into_the_month = day - first_of_month(day);
  if (into_the_month >= kCycleDaysInAMonth) return std::nullopt;
  return (month_of(day) - month_of(*period)) * kCycleDaysInAMonth + into_the_month / 7 * 7 + weekday_of(day * kDay);
}

Day Repeat::day_in(Day period, int cycle_day) const {
  if (unit != Unit::month) return period + cycle_day;
  if (last_weekday) return end_of(period) - 1 - modulo(weekday_of((end_of(period) - 1) * kDay) - *last_weekday, 7);
  const Day first = months_after(period, cycle_day / kCycleDaysInAMonth);
  return first + cycle_day % kCycleDaysInAMonth / 7 * 7 + modulo(cycle_day - weekday_of(first * kDay), 7);
}

std::string Recurrence::occurrence_id() const {
  const std::string date = date_text(*period * kDay);
  if (repeat.unit == Repeat::Unit::week) return fmt::format("{}, week{} of {}", id, repeat.weeks > 1 ? "s" : "", date);
  return fmt::format("{}, {}", id, repeat.unit == Repeat::Unit::month ? date.substr(0, date.size() - 3) : date);
}

}  // namespace almanac
