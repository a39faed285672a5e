#include "common/team/hours.hpp"

#include <array>

#include "common/time/intervals.hpp"

namespace almanac {
namespace {

std::vector<Interval> on_weekday(const WeeklyHours& hours, int weekday) {
  std::vector<Interval> ranges;
  for (const WeeklyRange& range : hours) {
    if (range.days[weekday]) ranges.push_back({range.from, range.to});
  }
  return merged(std::move(ranges));
}

bool is_open(const WeeklyRange& range) { return range.has_open_start || range.has_open_end; }

// The ranges of that weekday alone.
WeeklyHours closed_on(int weekday, const WeeklyHours& own, const WeeklyHours& usual, bool is_dated) {
  const std::vector<Interval> frame = on_weekday(usual, weekday);
  WeeklyHours closed;
  for (WeeklyRange range : own) {
    if (!range.days[weekday] || (is_open(range) && frame.empty() && range.days.all() && !is_dated)) continue;
    if (range.has_open_start && !frame.empty() && frame.front().begins < range.to) range.from = frame.front().begins;
    if (range.has_open_end && !frame.empty() && frame.back().ends > range.from) range.to = frame.back().ends;
    range.days.reset().set(weekday);
    closed.push_back(range);
  }
  return closed;
}

}  // namespace

Hours with_open_ends_closed(Hours own, const Hours& usual) {
  const auto has_open_range = [](const auto& day) { return std::ranges::any_of(day.second, is_open); };
  if (std::ranges::none_of(own.weekly, is_open) && std::ranges::none_of(own.dated, has_open_range)) return own;
  for (auto& [day, ranges] : own.dated)
    ranges = closed_on(weekday_of(day), ranges, usual.dated.contains(day) ? usual.dated.at(day) : usual.weekly, true);
  const WeeklyHours weekly = std::exchange(own.weekly, {});
  for (const auto& [day, ranges] : usual.dated)
    own.dated.try_emplace(day, closed_on(weekday_of(day), weekly, ranges, false));
  for (int weekday = 0; weekday < 7; ++weekday)
    std::ranges::copy(closed_on(weekday, weekly, usual.weekly, false), std::back_inserter(own.weekly));
  return own;
}

std::vector<DayHours> hours_by_day(const Hours& hours, const Zone& zone, const Interval& window) {
  // Merged first, so that a long list costs no more each day than a short one.
  std::array<std::vector<Interval>, 7> by_weekday;
  for (int weekday = 0; weekday < 7; ++weekday) by_weekday.at(weekday) = on_weekday(hours.weekly, weekday);
  std::vector<DayHours> days;
  for (Seconds day = floor_to(window.begins, kDay) - 2 * kDay; day <= window.ends + kDay; day += kDay) {
    const auto dated = hours.dated.find(day);
    std::vector<Interval> ranges =
        dated == hours.dated.end() ? by_weekday.at(weekday_of(day)) : on_weekday(dated->second, weekday_of(day));
    for (Interval& range : ranges) range = {day + range.begins, day + range.ends};
    const std::span away(std::ranges::upper_bound(hours.away, day, {}, &Interval::ends),
                         std::ranges::lower_bound(hours.away, day + 2 * kDay, {}, &Interval::begins));
    DayHours found{day};
    for (const Interval& range : difference(ranges, away)) {
      const Interval stretch{zone.to_utc(range.begins), zone.to_utc(range.ends)};
      if (stretch.begins < stretch.ends) found.stretches.push_back(stretch);
    }
    if (!found.stretches.empty()) days.push_back(std::move(found));
  }
  return days;
}

std::vector<Interval> intervals_of(const Hours& hours, const Zone& zone, const Interval& window) {
  std::vector<Interval> intervals;
  for (const DayHours& day : hours_by_day(hours, zone, window))
    std::ranges::copy(day.stretches, std::back_inserter(intervals));
  return merged(std::move(intervals));
}

}  // namespace almanac
