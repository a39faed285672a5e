#include "common/formats/plans/spellings.hpp"

#include <array>
#include <regex>

#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

std::optional<std::size_t> weekday_named(const std::string& word) {
  constexpr std::array<std::string_view, 7> kNames{"mondays", "tuesdays",  "wednesdays", "thursdays",
                                                   "fridays", "saturdays", "sundays"};
  for (std::size_t day = 0; day < kNames.size() && word.size() >= 2; ++day) {
    if (kNames.at(day).starts_with(word)) return day;
  }
  return std::nullopt;
}

std::optional<std::bitset<7>> days_named(const std::string& first_word, const std::string& last_word) {
  if (first_word == "daily") return 0b1111111;
  if (first_word == "weekdays") return 0b0011111;
  const auto first = weekday_named(first_word);
  const auto last = last_word.empty() ? first : weekday_named(last_word);
  if (!first || !last) return std::nullopt;
  std::bitset<7> days;
  for (std::size_t day = *first; !days[*last]; day = (day + 1) % 7) days[day] = true;
  return days;
}

// "after 6pm" becomes "6pm-*", and "until 12" becomes "*-12".
std::string with_open_ends_marked(std::string text, const std::string& clock) {
  static const std::regex whole(R"(\b(?:from|between) )" + clock + " ?(?:-|to|until|till|and) ?" + clock);
  static const std::regex after(R"(\b(?:after|from) )" + clock);
  static const std::regex before(R"(\b(?:before|until|till) )" + clock);
  if (text.find(' ') == std::string::npos) return text;
  text = std::regex_replace(text, whole, "$1-$2");
  return std::regex_replace(std::regex_replace(text, after, "$1-*"), before, "*-$1");
}

// Without am or pm, and without the leading 0 of the 24-hour clock, a time before noon could be either.
bool could_be_pm(const std::string& typed, Seconds time) {
  return time < kDay / 2 && typed != "*" && !typed.ends_with('m') && !typed.starts_with('0');
}

// Nothing if they are no range. Throws Misspelling.
std::optional<WeeklyRange> range_between(const std::string& first, const std::string& last, std::string_view text) {
  constexpr Seconds kUsualMorning = 7 * kHour;
  const bool has_open_start = first == "*";
  const bool has_open_end = last == "*";
  std::optional<Seconds> from = has_open_start ? 0 : parse_clock(first);
  const std::optional<Seconds> to = has_open_end ? kDay : parse_clock(last);
  if (!from || !to || from == to) return std::nullopt;
  if (could_be_pm(first, *from) && last.ends_with("pm") && *from + kDay / 2 < *to) *from += kDay / 2;  // "5-7pm"
  // "9-5" is more likely an office day than twenty hours through the night.
  if (could_be_pm(last, *to) && *to < *from && *from <= kDay / 2)
    throw Misspelling(in_quotes(text) + " ends before it begins. Use the 24-hour clock, as 09:00-17:00, or 9am-5pm.");
  // In "6-14" the end shows which clock is meant. In "5.30-7", "after 6" and "until 5" nothing does.
  const bool doubts_start =
      could_be_pm(first, *from) && *from < kUsualMorning && (could_be_pm(last, *to) || *to == kDay);
  const bool doubts_end = *from == 0 && could_be_pm(last, *to) && *to < kUsualMorning;
  return WeeklyRange{
      {}, *from, *to + (*to < *from ? kDay : 0), true, has_open_start, has_open_end, doubts_start || doubts_end};
}

}  // namespace

WeeklyHours parse_hours(std::string_view text) {
  static const std::string clock = R"((\d{1,2}(?:[:.h]\d\d)?(?::00)?(?: ?[ap]m)?|\*))";
  static const std::regex part(R"([ ,;:&]*(?:and )?(?:)" + clock + " ?(?:-|to) ?" + clock +
                               R"(|([a-z]+)\.?(?:(?: ?- ?| to )([a-z]+)\.?)?))");
  const auto misspelt = [&] {
    return Misspelling(in_quotes(text) +
                       " is not a range of hours. Write it as Mon-Fri 09:00-17:00, or as 18:00-19:30 for every day.");
  };
  std::string rest = folded(replaced(replaced(text, "\r", ""), "\n", ";"));
  if (rest.size() > 500 || rest.find('*') != std::string::npos) throw misspelt();
  rest = with_open_ends_marked(std::move(rest), clock);
  WeeklyHours hours;
  std::bitset<7> days;
  bool days_used = false;
  for (std::smatch match; !rest.empty(); rest = match.suffix()) {
    if (!std::regex_search(rest, match, part, std::regex_constants::match_continuous)) throw misspelt();
    if (match[3].matched) {
      const auto named = days_named(match.str(3), match.str(4));
      if (!named) throw misspelt();
      days = std::exchange(days_used, false) ? *named : days | *named;
      continue;
    }
    const std::optional<WeeklyRange> range = range_between(match.str(1), match.str(2), text);
    if (!range) throw misspelt();
    hours.emplace_back(*range).days = days.any() ? days : ~days;
    days_used = true;
  }
  if (!days_used) hours.push_back({days});
  return hours;
}

}  // namespace almanac
