#include "common/formats/plans/hours_reader.hpp"

#include <fmt/format.h>

#include <set>

#include "common/formats/plans/plan_values.hpp"
#include "common/support/text.hpp"
#include "common/time/intervals.hpp"

namespace almanac {

// Days outside the plan are ordinary, as its dates move on. But last year's date is a common slip.
void HoursReader::check_year(const Field& field, const Interval& days) const {
  const auto touches = [&](Seconds shift) {
    return context_.dates && context_.zone.to_utc(days.begins + shift) < context_.dates->window.ends &&
           context_.zone.to_utc(days.ends + shift) > context_.dates->window.begins;
  };
  constexpr Seconds kYear = 365 * kDay;
  if (!touches(0) && (touches(kYear) || touches(-kYear)))
    field.problems->notice(
        field.place, fmt::format("{} is a year away from the plan's dates, and counts for nothing. Check the year.",
                                 date_text(days.begins)));
}

Hours HoursReader::read(const Field* field, bool needs_times) {
  std::set<std::string> seen;
  Hours all;
  for (const Field* item : items_of(field)) {
    // Parsing is slow, and aliases or a long list of people repeat the same few texts.
    if (!seen.insert(item->text).second) continue;
    std::optional<Hours>& known = known_[item->text];
    bool is_new = !known;
    if (is_new)
      known = parsed(item, [&](const std::string& text) { return parse_dated_hours(text, context_.date_order); });
    if (!known) continue;
    if (!known->dated.empty()) check_year(*item, {known->dated.begin()->first, known->dated.rbegin()->first + kDay});
    const auto add = [&](const WeeklyHours& ranges, WeeklyHours& target) {
      target.insert(target.end(), ranges.begin(), ranges.end());
      if (is_new && std::ranges::any_of(ranges, &WeeklyRange::may_mean_pm)) {
        is_new = false;
        item->problems->notice(
            item->place, in_quotes(item->text) +
                             " is read as early morning. Add pm for the afternoon, or write the morning as 05:30.");
      }
      // In [Mon, Wed 9-12], YAML takes the comma for its own.
      if (needs_times && !std::ranges::all_of(ranges, &WeeklyRange::names_times))
        item->complain(in_quotes(item->text) +
                       " has no times. Write it as Mon 09:00-17:00, in quotes if it holds a comma.");
    };
    add(known->weekly, all.weekly);
    for (const auto& [day, ranges] : known->dated) add(ranges, all.dated[day]);
  }
  // What is preferred or avoided on a date adds to the week's.
  for (auto& [day, ranges] : all.dated)
    ranges.insert(ranges.end(), all.weekly.begin(), needs_times ? all.weekly.begin() : all.weekly.end());
  return all;
}

void HoursReader::add_days_off(const Field* field, std::vector<Interval>& away) const {
  for (const Field* item : items_of(field)) {
    const auto days = parsed(item, [&](const std::string& text) { return parse_days(text, context_.date_order); });
    for (const Interval& range : days.value_or(std::vector<Interval>())) check_year(*item, away.emplace_back(range));
  }
  away = merged(std::move(away));
}

}  // namespace almanac
