#include "common/formats/calendars/recurrence_rule.hpp"

#include <algorithm>
#include <set>

#include "common/support/text.hpp"

namespace almanac {
namespace {

std::optional<int> index_in(std::initializer_list<std::string_view> words, std::string_view word) {
  const auto* found = std::ranges::find(words, word);
  return found == words.end() ? std::nullopt : std::optional(static_cast<int>(found - words.begin()));
}

std::optional<int> weekday_coded(std::string_view code) {
  return index_in({"MO", "TU", "WE", "TH", "FR", "SA", "SU"}, code);
}

std::optional<int> number_within(std::string_view text, int least, int most) {
  const std::optional<int> number = parse_number<int>(text.substr(text.starts_with('+') ? 1 : 0));
  return number && *number >= least && *number <= most && (least >= 0 || *number != 0) ? number : std::nullopt;
}

std::optional<RecurrenceRule::Weekday> ordinal_weekday(std::string_view text) {
  const std::size_t digits = std::max<std::size_t>(text.size(), 2) - 2;
  const std::optional<int> day = weekday_coded(text.substr(digits));
  const std::optional<int> ordinal = digits == 0 ? 0 : number_within(text.substr(0, digits), -53, 53);
  return day && ordinal ? std::optional(RecurrenceRule::Weekday{*day, *ordinal}) : std::nullopt;
}

template <class Item, class Parser>
bool read_list(std::string_view text, std::vector<Item>& list, Parser&& parse) {
  std::set<Item> items(list.begin(), list.end());
  for (const std::string& word : split(text, ',')) {
    if (trimmed(word).empty()) continue;
    const std::optional<Item> item = parse(trimmed(word));
    if (!item) return false;
    items.insert(*item);
  }
  list.assign(items.begin(), items.end());
  return true;
}

// False if the part is unknown or its value is wrong.
bool read_part(std::string_view name, std::string_view value, RecurrenceRule& rule) {
  const auto numbers = [&](std::vector<int>& list, int least, int most) {
    return read_list(value, list, [&](std::string_view word) { return number_within(word, least, most); });
  };
  const auto store = [](auto& target, std::optional<int> read) {
    if (read) target = static_cast<std::remove_reference_t<decltype(target)>>(*read);
    return read.has_value();
  };
  if (name == "FREQ")
    return store(rule.frequency,
                 index_in({"SECONDLY", "MINUTELY", "HOURLY", "DAILY", "WEEKLY", "MONTHLY", "YEARLY"}, value));
  if (name == "INTERVAL") return store(rule.interval, number_within(value, 1, INT_MAX));
  if (name == "COUNT") return store(rule.count, number_within(value, 1, INT_MAX));
  if (name == "UNTIL") return (rule.until = parse_stamp(value)).has_value();
  if (name == "WKST") return store(rule.week_start, weekday_coded(value));
  if (name == "BYDAY") return read_list(value, rule.weekdays, ordinal_weekday);
  if (name == "BYSECOND") return numbers(rule.seconds, 0, 60);
  if (name == "BYMINUTE") return numbers(rule.minutes, 0, 59);
  if (name == "BYHOUR") return numbers(rule.hours, 0, 23);
  if (name == "BYMONTHDAY") return numbers(rule.month_days, -31, 31);
  if (name == "BYYEARDAY") return numbers(rule.year_days, -366, 366);
  if (name == "BYWEEKNO") return numbers(rule.weeks, -53, 53);
  if (name == "BYMONTH") return numbers(rule.months, 1, 12);
  return name == "BYSETPOS" && numbers(rule.positions, -366, 366);
}

}  // namespace

RecurrenceRule::RecurrenceRule(const std::string& text) {
  constexpr std::size_t kLongestRule = 10'000;
  const auto has = [&](const char* part) { return text.find(part) != std::string::npos; };
  const bool is_scaled = has("RSCALE=") && (!has("RSCALE=GREGORIAN") || has("SKIP=FORWARD") || has("SKIP=BACKWARD"));
  sound = has("FREQ=") && text.size() <= kLongestRule;
  for (const std::string& item : split(std::string_view(text).substr(0, kLongestRule), ';')) {
    const std::string_view part = trimmed(item);
    const std::string_view name = part.substr(0, part.find('='));
    if (part.empty() || name.starts_with("X-")) continue;
    if (is_scaled && name != "COUNT" && name != "UNTIL") scaled.append(scaled.empty() ? "" : ";").append(part);
    if (name == "RSCALE" || name == "SKIP" || (is_scaled && name.starts_with("BY"))) continue;
    sound = name.size() < part.size() && read_part(name, trimmed(part.substr(name.size() + 1)), *this) && sound;
  }
}

}  // namespace almanac
