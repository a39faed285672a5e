#include "common/formats/plans/weekly_hours.hpp"

#include <array>
#include <regex>

#include "common/formats/plans/spellings.hpp"
#include "common/formats/plans/unicode.hpp"
#include "common/support/text.hpp"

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

}  // namespace

WeeklyHours parse_hours(std::string_view text) {
  static const std::string clock = R"((\d{1,2}(?:[:.h]\d\d)?(?::00)?(?: ?[ap]m)?))";
  static const std::regex part(R"([ ,;:&]*(?:and )?(?:)" + clock + " ?(?:-|to) ?" + clock +
                               R"(|([a-z]+)\.?(?:(?: ?- ?| to )([a-z]+)\.?)?))");
  const auto misspelt = [&] {
    return Misspelling(in_quotes(text) +
                       " is not a range of hours. Write it as Mon-Fri 09:00-17:00, or as 18:00-19:30 for every day.");
  };
  std::string rest = folded(replaced(replaced(text, "\r", ""), "\n", ";"));
  if (rest.size() > 500) throw misspelt();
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
    const auto from = parse_clock(match.str(1));
    const auto to = parse_clock(match.str(2));
    if (!from || !to || from == to) throw misspelt();
    // "9-5" is more likely an office day than twenty hours through the night.
    const bool could_be_afternoon =
        *to > 0 && *to < *from && *from <= kDay / 2 && !match.str(2).ends_with('m') && !match.str(2).starts_with('0');
    if (could_be_afternoon)
      throw Misspelling(in_quotes(text) + " ends before it begins. Use the 24-hour clock, as 09:00-17:00, or 9am-5pm.");
    hours.push_back({days.any() ? days : ~days, *from, *to + (*to < *from ? kDay : 0), true});
    days_used = true;
  }
  if (!days_used) hours.push_back({days});
  return hours;
}

}  // namespace almanac
