#include "common/compile/layout/workdays.hpp"
#include <utility>
#include "common/time/repeat.hpp"

namespace almanac {
namespace {

// What shortcomings of a day cost, beside a normal meeting's preference of 0.3 for each attendee, which is 0.5 in hours
// that they prefer and 0.1 in those that they avoid. docs/days.md gives the reasons.
constexpr double kLoad = 0.015;     // Times the square of the hours taken.
constexpr double kOverrun = 0.3;    // For each hour of a run beyond `break_after`.
constexpr double kFragment = 0.03;  // For each free hour in a piece shorter than `focus`.
constexpr double kNoLunch = 0.5;
constexpr double kWait = 0.3;     // For each hour that a visitor waits.
constexpr double kVisit = 1;      // For each day that a visitor comes in.
constexpr double kChosen = 0.05;  // For each week, times the square of the hours a week for which they are chosen.

Comfort comfort_of(const DayKeys& keys, std::span<const SlotRange> workdays, const Calendar& calendar) {
  constexpr Seconds kUsualFocus = 2 * kHour;
  const double hours = 24.0 / calendar.slots_per_day;
  Comfort comfort;
  if (!keys.comfort) return comfort;
  if (keys.break_after > 0)
    comfort.run = {std::max(1, static_cast<Slot>(keys.break_after / calendar.duration(1))),
                   to_utility(kOverrun * hours)};
  if (keys.lunch.length > 0) comfort.lunch = {slots_covering(calendar, keys.lunch.length), to_utility(kNoLunch)};
  if (keys.visitor) {
    comfort.wait = to_utility(kWait * hours);
    comfort.visit = workdays.size() > 1 ? to_utility(kVisit) : 0;
    return comfort;
  }
  comfort.load = to_utility(kLoad * hours * hours);
  // One who is there only for an evening or a short shift has come for the meetings, not for work between them.
  const bool has_long_days = std::ranges::any_of(
      workdays, [&](const SlotRange& day) { return calendar.duration(day.size()) > 2 * kUsualFocus; });
  if (const Seconds focus = keys.focus.value_or(has_long_days ? kUsualFocus : 0); focus > 0)
    comfort.focus = {slots_covering(calendar, focus), to_utility(kFragment * hours)};
  return comfort;
}

}  // namespace

Slot slots_covering(const Calendar& calendar, Seconds length) {
  return static_cast<Slot>((length + calendar.duration(1) - 1) / calendar.duration(1));
}

Utility weight_of_chosen_time(const Habits& habits, const Calendar& calendar) {
  const double hours = 24.0 / calendar.slots_per_day;
  return habits.days.comfort ? to_utility(kChosen * hours * hours / std::ceil(calendar.days / 7.0)) : 0;
}

WorkingDays working_days_of(const Habits& habits, const Calendar& calendar) {
  const DayKeys& keys = habits.days;
  WorkingDays days{.buffer = slots_covering(calendar, keys.buffer)};
  std::vector<SlotRange> lunch_windows;
  const auto whole_slots = [&](std::optional<Seconds> limit) {
    return limit ? std::optional(static_cast<Slot>(*limit / calendar.duration(1))) : std::nullopt;
  };
  days.max_per_day = whole_slots(keys.max_per_day);
  days.max_per_week = whole_slots(keys.max_per_week);
  days.max_run = whole_slots(keys.max_run);
  std::optional<Day> monday;
  for (const DayHours& hours :
       hours_by_day(habits.hours, habits.zone, {calendar.utc(0), calendar.utc(calendar.slots())})) {
    const Interval whole{hours.stretches.front().begins, hours.stretches.back().ends};
    const auto [first, end] = calendar.touched_by(whole);
    const SlotRange day{std::max(first, days.workdays.empty() ? 0 : days.workdays.back().end), end};
    if (day.size() <= 0) continue;
    days.workdays.push_back(day);
    if (keys.max_per_week) {
      if (std::exchange(monday, monday_of(day_of(hours.day))) != monday_of(day_of(hours.day)))
        days.weeks.push_back(day);
      days.weeks.back().end = day.end;
    }
    for (const Interval& lunch : lunch_windows_on(hours, habits)) {
      const SlotRange window = calendar.inside(lunch);
      if (window.first >= day.first && window.size() >= slots_covering(calendar, keys.lunch.length))
        lunch_windows.push_back(window);
    }
  }
  days.comfort = comfort_of(keys, days.workdays, calendar);
  if (days.comfort.lunch.cost > 0) days.comfort.lunch_windows = std::move(lunch_windows);
  if (days.comfort.lunch_windows.empty()) days.comfort.lunch = {};
  return days;
}

}  // namespace almanac
