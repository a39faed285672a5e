#include "common/formats/plans/spellings.hpp"

#include <regex>

#include "common/formats/plans/plan_parts.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

PlanDay parse_plan_day(const std::string& text, DateOrder order) {
  using Kind = PlanDay::Kind;
  static const std::regex offset(R"(\+ ?(\d{1,4}) ?(?:(w|weeks?)|d|days?))");
  static const std::regex weekday(R"((next|this) ([a-z]{3,}))");
  const std::string words = folded(text.substr(0, 40));
  if (words == "today" || words == "tomorrow") return {Kind::after_today, words == "today" ? 0 : 1};
  std::smatch match;
  if (std::regex_match(words, match, offset))
    return {Kind::after_first_day, std::stoi(match.str(1)) * (match[2].matched ? 7 : 1)};
  if (std::regex_match(words, match, weekday)) {
    for (int day = 0; day < 7; ++day) {
      if (lower_case(kWeekdayNames.at(day)).starts_with(match.str(2)))
        return {match.str(1) == "next" ? Kind::next_weekday : Kind::this_weekday, day};
    }
  }
  if (words.starts_with('+') || words.starts_with("next") || words.starts_with("this"))
    throw Misspelling(in_quotes(text) +
                      " is no day. Write a date, today, tomorrow, this Monday, next Monday, +10 days or +3 weeks.");
  return {Kind::date, floor_to(parse_moment(text, order).wall_clock, kDay)};
}

Moment parse_relative_moment(const std::string& text, DateOrder order) {
  static const std::regex relative(
      R"((today|tomorrow|(?:(next|this) )?([a-z]{3,9}))(?:,? (?:at )?(\d[^ ]*(?: ?[ap]m)?))?)");
  const std::string words = folded(text.substr(0, 40));
  std::smatch match;
  if (!std::regex_match(words, match, relative)) return parse_moment(text, order);
  const auto* weekday = std::ranges::find_if(
      kWeekdayNames, [&](std::string_view name) { return lower_case(name).starts_with(match.str(3)); });
  const std::optional<Seconds> clock = match[4].matched ? parse_clock(match.str(4)) : 0;
  if (!clock || weekday == kWeekdayNames.end()) {
    if (match[4].matched) return parse_moment(text, order);
    throw Misspelling(in_quotes(text) +
                      " is no day. Write a date such as 2027-03-23, or today, tomorrow or a weekday.");
  }
  const bool is_bare_weekday = match[3].matched && !match[2].matched;
  const PlanDay day = is_bare_weekday ? PlanDay{PlanDay::Kind::coming_weekday, weekday - kWeekdayNames.begin()}
                                      : parse_plan_day(match.str(1), order);
  return {.wall_clock = *clock, .has_time = match[4].matched, .day = day};
}

}  // namespace almanac
