#include "common/formats/plans/plan_parts.hpp"

#include <regex>
#include <set>

#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

// "every 2 weeks", "bimonthly" and the like.
std::optional<Repeat> interval_in(const std::string& words) {
  static const std::regex every(R"((?:every )?(\w+?)(?:nd|rd|th)?[ -]?(?:(weeks?|weekly|w)|months?|monthly))");
  static const std::map<std::string, Repeat> named{{"weekly", {}},
                                                   {"every week", {}},
                                                   {"fortnightly", {.weeks = 2}},
                                                   {"every fortnight", {.weeks = 2}},
                                                   {"monthly", {.unit = Repeat::Unit::month}},
                                                   {"every month", {.unit = Repeat::Unit::month}},
                                                   {"quarterly", {.unit = Repeat::Unit::month, .months = 3}},
                                                   {"every quarter", {.unit = Repeat::Unit::month, .months = 3}}};
  const std::map<std::string, int> numbers{{"one", 1},   {"other", 2}, {"bi", 2},   {"two", 2}, {"seco", 2},
                                           {"three", 3}, {"thi", 3},   {"four", 4}, {"six", 6}};
  if (named.contains(words)) return named.at(words);
  std::smatch match;
  if (!std::regex_match(words, match, every)) return std::nullopt;
  const std::optional<int> count =
      numbers.contains(match.str(1)) ? numbers.at(match.str(1)) : parse_number<int>(match.str(1));
  if (!count) return std::nullopt;
  return match[2].matched ? Repeat{.weeks = *count} : Repeat{.unit = Repeat::Unit::month, .months = *count};
}

std::optional<Repeat> last_weekday_in(const std::string& words) {
  static const std::regex last(
      R"((?:every |monthly,? |monthly on )?(?:the )?last ([a-z]{3,9})(?: (?:of|in) (?:the|each|every) month)?)");
  std::smatch match;
  if (!std::regex_match(words, match, last)) return std::nullopt;
  const auto* weekday = std::ranges::find_if(
      kWeekdayNames, [&](std::string_view name) { return lower_case(name).starts_with(match.str(1)); });
  if (weekday == kWeekdayNames.end()) return std::nullopt;
  return Repeat{.unit = Repeat::Unit::month, .last_weekday = static_cast<int>(weekday - kWeekdayNames.begin())};
}

std::optional<Repeat> parse_repeat(const std::string& text) {
  const auto misspelt = [&] {
    return Misspelling(in_quotes(text) +
                       " is no way to repeat. Write daily, weekly, every 2 weeks, monthly, quarterly, last Friday, or "
                       "days such as Mon, Thu; for one weekday of a weekly meeting, add `hours`, and for the first "
                       "Friday of each month, pin a monthly one to it.");
  };
  if (text.size() > 100) throw misspelt();
  std::string words = folded(text);
  const std::set<std::string> never{"", "-", "no", "none", "never", "once", "off", "false"};
  if (never.contains(words)) return std::nullopt;
  if (words == "daily" || words == "every day") return Repeat{.unit = Repeat::Unit::day};
  if (const std::optional<Repeat> interval = interval_in(words)) return interval;
  if (const std::optional<Repeat> last = last_weekday_in(words)) return last;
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

void add_exception(const Field& field, const std::string& date, const std::string& fate, DateOrder order,
                   std::vector<Team::Exception>& exceptions) {
  try {
    if (trimmed(fate).empty()) throw Misspelling(in_quotes(trimmed(date)) + " says nothing of what happens then.");
    Team::Exception exception{floor_to(parse_moment(trimmed(date), order).wall_clock, kDay)};
    const std::optional<Seconds> clock =
        fate.find(':') == std::string::npos ? std::nullopt : parse_clock(trimmed(fate));
    if (clock) exception.moved_to = {exception.day + *clock, true};
    if (!clock && folded(fate) != "skip") exception.moved_to = parse_moment(trimmed(fate), order);
    exceptions.push_back(exception);
  } catch (const Misspelling& error) {
    field.complain(std::string(error.what()) +
                   " An exception is `2027-04-05: skip`, or `2027-04-12: 2027-04-13 10:00`.");
  }
}

}  // namespace

// A sheet has them in one cell, as "2027-04-05: skip; 2027-04-12: 2027-04-13 10:00".
std::vector<Team::Exception> read_exceptions(const Field* field, DateOrder order) {
  std::vector<Team::Exception> exceptions;
  for (const Field* item : items_of(field)) {
    if (item->kind != Field::Kind::text) {
      for (const Field& entry : item->children)
        add_exception(entry, entry.key, entry.kind == Field::Kind::empty ? "" : text_of(&entry), order, exceptions);
      continue;
    }
    for (const std::string& part : split(replaced(item->text, "\n", ";"), ';')) {
      const std::size_t colon = std::min(part.find(':'), part.size());
      if (!trimmed(part).empty())
        add_exception(*item, part.substr(0, colon), part.substr(std::min(colon + 1, part.size())), order, exceptions);
    }
  }
  return exceptions;
}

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
