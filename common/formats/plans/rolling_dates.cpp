#include "common/formats/plans/rolling_dates.hpp"

#include <regex>

#include "common/formats/plans/spellings.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

std::optional<Seconds> parse_rolling_day(const std::string& text, const std::function<Seconds()>& today,
                                         const std::function<Seconds()>& base) {
  static const std::regex offset(R"(\+ ?(\d{1,4}) ?(?:(w|weeks?)|d|days?))");
  static const std::regex weekday(R"((next|this) ([a-z]{3,}))");
  const std::string words = folded(text.substr(0, 40));
  if (words == "today" || words == "tomorrow") return today() + (words == "today" ? 0 : kDay);
  std::smatch match;
  if (std::regex_match(words, match, offset))
    return base() + std::stoi(match.str(1)) * (match[2].matched ? 7 : 1) * kDay;
  if (std::regex_match(words, match, weekday)) {
    for (int day = 0; day < 7; ++day) {
      if (!lower_case(kWeekdayNames.at(day)).starts_with(match.str(2))) continue;
      const Seconds ahead = day - weekday_of(today());
      return today() + (match.str(1) == "next" && ahead <= 0 ? ahead + 7 : ahead) * kDay;
    }
  }
  if (words.starts_with('+') || words.starts_with("next") || words.starts_with("this"))
    throw Misspelling(in_quotes(text) +
                      " is no day. Write a date, today, tomorrow, this Monday, next Monday, +10 days or +3 weeks.");
  return std::nullopt;
}

bool rolls_daily(const std::string& text) {
  const std::string words = folded(text);
  return words == "today" || words == "tomorrow" || words.starts_with('+');
}

}  // namespace almanac
