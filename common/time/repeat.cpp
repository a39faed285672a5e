#include "common/time/repeat.hpp"

#include <fmt/format.h>

#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr Day kAMonday = 4;

int modulo(int number, int by) { return (number % by + by) % by; }
int week_of(Day day) { return (monday_of(day) - kAMonday) / 7; }
Day first_of_month(Day day) { return day + 1 - CivilTime::of(day * kDay).day; }

}  // namespace

std::optional<Repeat> Repeat::parse(std::string_view text) {
  Repeat repeat{.unit = text == "monthly" ? Unit::month : Unit::week};
  if (text.starts_with("every ")) repeat.weeks = parse_number<int>(trimmed(text.substr(6, 2))).value_or(0);
  for (std::size_t day = 0; day < kWeekdayNames.size(); ++day) {
    if (text.find(kWeekdayNames.at(day).substr(0, 3)) == std::string_view::npos) continue;
    repeat.unit = Unit::day;
    repeat.weekdays |= 1U << day;
  }
  return repeat.weeks > 0 && repeat.weeks <= kMostWeeks && repeat.text() == text ? std::optional(repeat) : std::nullopt;
}

std::string Repeat::text() const {
  if (unit == Unit::month) return "monthly";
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
  return counted;
}

std::optional<Day> Repeat::period_of(Day day) const {
  if (unit == Unit::month) return first_of_month(day);
  if (unit == Unit::week) return monday_of(day) - 7 * modulo(week_of(day) - phase.value_or(0), weeks);
  return (weekdays >> static_cast<unsigned>(weekday_of(day * kDay)) & 1U) != 0 ? std::optional(day) : std::nullopt;
}

Day Repeat::end_of(Day period) const {
  return unit == Unit::month ? first_of_month(period + 31) : period + cycle_days();
}

int Repeat::cycle_days() const {
  if (unit == Unit::day) return 1;
  return 7 * (unit == Unit::month ? 4 : weeks);
}

std::optional<int> Repeat::cycle_day_of(Day day) const {
  const std::optional<Day> period = period_of(day);
  if (!period || day - *period >= cycle_days()) return std::nullopt;
  return unit == Unit::month ? (day - *period) / 7 * 7 + weekday_of(day * kDay) : day - *period;
}

Day Repeat::day_in(Day period, int cycle_day) const {
  return period +
         (unit == Unit::month ? cycle_day / 7 * 7 + modulo(cycle_day - weekday_of(period * kDay), 7) : cycle_day);
}

std::string Recurrence::occurrence_id() const {
  const std::string date = date_text(*period * kDay);
  if (repeat.unit == Repeat::Unit::week) return fmt::format("{}, week{} of {}", id, repeat.weeks > 1 ? "s" : "", date);
  return fmt::format("{}, {}", id, repeat.unit == Repeat::Unit::month ? date.substr(0, date.size() - 3) : date);
}

}  // namespace almanac
