#include "common/formats/plans/plan_parts.hpp"

#include <regex>
#include <set>

#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

std::optional<int> weeks_in(const std::string& words) {
  static const std::regex every(R"((?:every )?(\w+?)(?:nd|rd|th)?[ -]?(?:weeks?|weekly|w))");
  const std::map<std::string, int> numbers{{"one", 1},   {"other", 2}, {"bi", 2},   {"two", 2}, {"seco", 2},
                                           {"three", 3}, {"thi", 3},   {"four", 4}, {"six", 6}};
  if (words == "weekly" || words == "every week") return 1;
  if (words == "fortnightly" || words == "every fortnight") return 2;
  std::smatch match;
  if (!std::regex_match(words, match, every)) return std::nullopt;
  return numbers.contains(match.str(1)) ? numbers.at(match.str(1)) : parse_number<int>(match.str(1));
}

std::optional<Repeat> parse_repeat(const std::string& text) {
  const auto misspelt = [&] {
    return Misspelling(in_quotes(text) +
                       " is no way to repeat. Write daily, weekly, every 2 weeks, monthly, or days such as Mon, Thu; "
                       "for one weekday of a weekly meeting, add `hours`.");
  };
  if (text.size() > 100) throw misspelt();
  std::string words = folded(text);
  const std::set<std::string> never{"", "-", "no", "none", "never", "once", "off", "false"};
  if (never.contains(words)) return std::nullopt;
  if (words == "daily" || words == "every day") return Repeat{.unit = Repeat::Unit::day};
  if (words == "monthly" || words == "every month") return Repeat{.unit = Repeat::Unit::month};
  if (const std::optional<int> weeks = weeks_in(words)) return Repeat{.weeks = *weeks};
  if (words.starts_with("every ")) words.erase(0, 6);
  WeeklyHours days;
  try {
    days = parse_hours(words == "weekday" ? "weekdays" : replaced(words, "/", ","));
  } catch (const Misspelling&) {
    throw misspelt();
  }
  if (days.size() != 1 || days.front().names_times || days.front().days.none()) throw misspelt();
  return Repeat{.unit = Repeat::Unit::day, .weekdays = static_cast<std::uint8_t>(days.front().days.to_ulong())};
}

}  // namespace

std::optional<Repeat> read_repeat(const Field* field) {
  if (field == nullptr) return std::nullopt;
  Field whole = *field;
  if (field->kind == Field::Kind::list) {
    whole.kind = Field::Kind::text;
    for (const Field* item : field->items()) whole.text += (whole.text.empty() ? "" : ", ") + text_of(item);
  }
  return parsed(&whole, parse_repeat).value_or(std::nullopt);
}

}  // namespace almanac
