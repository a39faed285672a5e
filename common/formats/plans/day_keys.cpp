#include "common/formats/plans/plan_parts.hpp"

#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

bool is_among(const std::string& text, std::initializer_list<std::string_view> words) {
  return is_in(folded(text), words);
}

bool is_off(const std::string& text) { return is_among(text, {"off", "none", "no", "false", "-"}); }

std::optional<Seconds> parse_limit(const std::string& text) {
  if (is_off(text)) return std::nullopt;
  const std::optional<double> bare = parse_number<double>(replaced(text, ",", "."));
  if (bare > 0 && bare <= 24)
    throw Misspelling(fmt::format("{} could be hours or minutes. Write {}h if it is hours.", in_quotes(text), *bare));
  return parse_minutes(text) * kMinute;
}

std::optional<Seconds> parse_weekly_limit(const std::string& text) {
  constexpr double kHoursAWeek = 7 * 24;
  const std::optional<double> bare = parse_number<double>(replaced(text, ",", "."));
  if (bare > 0 && bare <= kHoursAWeek)
    throw Misspelling(fmt::format("{} could be hours or minutes. Write {}h if it is hours.", in_quotes(text), *bare));
  return parse_limit(text);
}

// "45m in 12:00-14:00", or either half alone.
DayKeys::Lunch parse_lunch(const std::string& typed, DayKeys::Lunch lunch) {
  if (is_off(typed)) return {.length = 0};
  const std::string text = folded(typed);
  const std::size_t in = text.find(" in ");
  const bool has_window = in != std::string::npos || text.find('-') != std::string::npos;
  const auto misspelt = [&] {
    return Misspelling(
        in_quotes(typed) +
        " is not a length within a time of day. Write it on the 24-hour clock, as 45m in 12:00-14:00, or off.");
  };
  if (lunch.length == 0) lunch = {};
  try {
    if (in != std::string::npos || !has_window) lunch.length = parse_length_or_off(text.substr(0, in));
    const WeeklyHours hours =
        has_window ? parse_hours(in == std::string::npos ? text : text.substr(in + 4)) : WeeklyHours();
    if (hours.size() > 1 || (has_window && !(hours.front().names_times && hours.front().days.all()))) throw misspelt();
    if (has_window) lunch.window = {hours.front().from, hours.front().to};
  } catch (const Misspelling&) {
    throw misspelt();
  }
  const Seconds window = lunch.window.ends - lunch.window.begins;
  if (lunch.window.ends > kDay && window > kDay / 2)
    throw Misspelling(in_quotes(typed) + " ends before it begins. Write it as 45m in 12:00-14:00.");
  if (lunch.length > window)
    throw Misspelling(
        in_quotes(typed) +
        " asks for more time than its window has. Shorten it, or widen the window, as in 2h in 11:30-14:30.");
  return lunch;
}

}  // namespace

Seconds parse_length_or_off(const std::string& text) { return is_off(text) ? 0 : parse_minutes(text) * kMinute; }

bool parse_switch(const std::string& text) {
  if (is_among(text, {"on", "true", "yes", "y", "x", "1"})) return true;
  if (is_off(text) || is_among(text, {"n", "0"})) return false;
  throw Misspelling(in_quotes(text) + " is neither on nor off. Write true or false.");
}

DayKeys read_day_keys(const Field& entry, DayKeys usual) {
  const auto read = [&](const char* key, auto& target, auto&& parse) {
    target = parsed(entry.find(key), parse).value_or(target);
  };
  read("max_per_day", usual.max_per_day, parse_limit);
  read("max_per_week", usual.max_per_week, parse_weekly_limit);
  read("max_run", usual.max_run, parse_limit);
  read("buffer", usual.buffer, parse_length_or_off);
  read("break_after", usual.break_after, parse_length_or_off);
  read("lunch", usual.lunch, [&](const std::string& text) { return parse_lunch(text, usual.lunch); });
  read("focus", usual.focus, [](const std::string& text) { return std::optional(parse_length_or_off(text)); });
  read("visitor", usual.visitor, parse_switch);
  read("comfort", usual.comfort, parse_switch);
  for (const char* key : {"break_after", "lunch", "focus", "visitor"}) {
    const Field* wish = entry.find(key);
    if (wish != nullptr && !usual.comfort && entry.find("comfort") == nullptr && !is_off(wish->text))
      wish->problems->notice(
          wish->place,
          fmt::format("the plan's `comfort: off` drops this `{}`. To keep it, add `comfort: on` here.", key));
  }
  return usual;
}

}  // namespace almanac
