#include "common/problem/working_days.hpp"

#include <fmt/format.h>

#include <array>
#include <map>

#include "common/support/limits.hpp"

namespace almanac {
namespace {

std::optional<std::string> fault_in(const std::vector<SlotRange>& ranges, const char* name, const Calendar& calendar) {
  Slot free_from = 0;
  for (const SlotRange& range : ranges) {
    if (range.first < free_from || range.end <= range.first || range.end > calendar.slots())
      return fmt::format("[{}, {}] in \"{}\" is empty, overlaps another, or leaves the calendar. Correct it.",
                         range.first, range.end, name);
    free_from = range.end;
  }
  return std::nullopt;
}

}  // namespace

double WorkingDays::most_at_stake(const SlotRange& day, Slot length) const {
  const double slots = day.size();
  const double booked = std::min(length, day.size());
  const auto lunches = std::ranges::lower_bound(comfort.lunch_windows, day.end, {}, &SlotRange::first) -
                       std::ranges::lower_bound(comfort.lunch_windows, day.first, {}, &SlotRange::first);
  // A booking may join two runs, and split a free stretch in two.
  return to_real(comfort.load) * booked * (2 * slots - booked) +
         to_real(comfort.run.cost) * std::min(slots, booked + comfort.run.slots) +
         to_real(comfort.focus.cost) * std::min(slots, 2.0 * comfort.focus.slots) +
         to_real(comfort.lunch.cost) * static_cast<double>(lunches) + to_real(comfort.wait) * slots +
         to_real(comfort.visit);
}

std::optional<std::string> WorkingDays::fault(const Calendar& calendar) const {
  for (const auto& [ranges, name] : {std::pair(&workdays, "workdays"), std::pair(&begun, "begun"),
                                     std::pair(&weeks, "weeks"), std::pair(&comfort.lunch_windows, "windows")}) {
    if (auto found = fault_in(*ranges, name, calendar)) return found;
  }
  const auto is_length = [](Slot slots) { return slots >= 0 && slots <= limits::kSlots; };
  const auto is_cost = [](Utility cost) { return cost >= 0 && to_real(cost) <= kMostDayCost; };
  if (!std::ranges::all_of(
          std::array{buffer, max_per_day.value_or(0), max_per_week.value_or(0), max_run.value_or(0), week_so_far,
                     comfort.run.slots, comfort.focus.slots, comfort.lunch.slots, comfort.chosen_before},
          is_length) ||
      !std::ranges::all_of(std::array{comfort.load, comfort.run.cost, comfort.focus.cost, comfort.lunch.cost,
                                      comfort.wait, comfort.visit, comfort.chosen},
                           is_cost))
    return "a length or a cost is out of range. Correct it.";
  if (max_per_week && weeks.empty() && !workdays.empty())
    return R"("max_per_week" needs "weeks". List each week as [first slot, slot after the last].)";
  std::map<Slot, std::size_t> lunches;
  for (const SlotRange& window : comfort.lunch_windows) {
    const std::span<const SlotRange> days = touched_by(window);
    if (days.empty() || days.front().first > window.first) continue;
    if (days.front().end < window.end || ++lunches[days.front().first] > kMostLunchesADay)
      return fmt::format(
          "the lunch window [{}, {}] runs past the end of its workday, or is one of over {} in it. Correct it.",
          window.first, window.end, kMostLunchesADay);
  }
  for (const SlotRange& day : workdays) {
    if (most_at_stake(day, day.size()) + to_real(comfort.focus.cost) * day.size() > kMostDayCost)
      return fmt::format("the workday from slot {} could cost more than the limit of {}. Scale the costs down.",
                         day.first, kMostDayCost);
  }
  return std::nullopt;
}

}  // namespace almanac
