#include "common/formats/plans/spellings.hpp"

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

}  // namespace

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

}  // namespace almanac
