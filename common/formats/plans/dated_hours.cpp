#include "common/formats/plans/dated_hours.hpp"

#include <array>
#include <regex>

#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

template <class Parser>
auto attempt(Parser&& parse) -> std::optional<decltype(parse())> {
  try {
    return parse();
  } catch (const Misspelling&) {
    return std::nullopt;
  }
}

Seconds parse_day(const std::string& text, DateOrder order) {
  if (!attempt([&] { return parse_moment(text, DateOrder::day_first); }) &&
      !attempt([&] { return parse_moment(text, DateOrder::month_first); }))
    throw Misspelling(in_quotes(text) +
                      " is not a date. Write a day as 2027-03-23, and a range as 2027-03-23 to 2027-03-26.");
  const Moment moment = parse_moment(text, order);
  if (moment.wall_clock % kDay != 0)
    throw Misspelling(in_quotes(text) + " is not a whole day. For part of a day, give `hours` with that date.");
  return moment.wall_clock;
}

Interval parse_range_of_days(std::string text, DateOrder order) {
  static const std::regex unspaced(R"(^(\d+[./]\d+[./]\d+|\d{4}-\d+-\d+)-(?=\d+[./-]\d+[./-]\d+$))");
  text = std::regex_replace(text, unspaced, "$1 - ");
  for (const std::string_view mark : {" to ", " - ", "..", " until "}) {
    const std::size_t at = text.find(mark);
    if (at == std::string::npos) continue;
    const Interval days{parse_day(text.substr(0, at), order), parse_day(text.substr(at + mark.size()), order) + kDay};
    if (days.ends <= days.begins)
      throw Misspelling(in_quotes(text) + " ends before it begins. Write the first day first.");
    return days;
  }
  const Seconds day = parse_day(text, order);
  return {day, day + kDay};
}

// A comma may also stand within a date or within weekly hours, so it separates only before a date in digits.
std::vector<std::string> pieces_of(const std::string& text) {
  static const std::regex before_date(R"(, *(?=\d{4}-\d|\d\d?[./]\d\d?[./]\d))");
  std::vector<std::string> pieces;
  for (const std::string& piece : split(std::regex_replace(folded(replaced(text, "\n", ";")), before_date, ";"), ';')) {
    if (!trimmed(piece).empty()) pieces.emplace_back(trimmed(piece));
  }
  return pieces;
}

void add_dated(const std::string& piece, DateOrder order, Hours& hours) {
  constexpr Seconds kMostDays = 731;
  static const std::regex days_and_times(
      R"((.*?[\d.]),?:? ((?:\d\d?(?:[:.h]\d\d)?(?: ?[ap]m)? ?(?:-|to) ?|(?:after|from|before|until|till|between) ))"
      R"(\d\d?(?:[:.h]\d\d)?(?: ?[ap]m)?(?:[ ,&].*)?))");
  std::smatch match;
  const bool has_times = std::regex_match(piece, match, days_and_times);
  const Interval days = parse_range_of_days(has_times ? match.str(1) : piece, order);
  if (days.ends - days.begins > kMostDays * kDay)
    throw Misspelling(in_quotes(piece) + " covers more days than a plan can have. Shorten it.");
  const WeeklyHours times = parse_hours(has_times ? match.str(2) : "daily");
  for (Seconds day = days.begins; day < days.ends; day += kDay)
    std::ranges::copy(times, std::back_inserter(hours.dated[day]));
}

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

std::vector<Interval> parse_days(const std::string& text, DateOrder order) {
  std::vector<Interval> days;
  for (const std::string& piece : pieces_of(text)) {
    if (piece != "none" && piece != "-") days.push_back(parse_range_of_days(piece, order));
  }
  return days;
}

Hours parse_dated_hours(const std::string& text, DateOrder order) {
  static const std::regex date(R"(\d{4}|\d[./]\d\d?[./]\d)");
  Hours hours;
  std::vector<std::string> weekly;
  for (const std::string& piece : pieces_of(text))
    std::regex_search(piece, date) && !attempt([&] { return parse_hours(piece); }) ? add_dated(piece, order, hours)
                                                                                   : weekly.push_back(piece);
  if (!weekly.empty()) hours.weekly = parse_hours(hours.dated.empty() ? text : joined(weekly, ";"));
  return hours;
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
