#include "common/formats/sheets/cell_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/support/text.hpp"
#include "common/time/civil_time.hpp"

namespace almanac {

NumberKind kind_of_format(int id, std::string_view code) {
  const auto within = [&](int least, int most) { return id >= least && id <= most; };
  if (code.empty() && (within(18, 21) || within(32, 35) || within(45, 47))) return NumberKind::time;
  if (code.empty())
    return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? NumberKind::date : NumberKind::plain;
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char mark = code[at];
    const std::size_t close =
        mark == '"' || mark == '[' ? std::min(code.size(), code.find(mark == '"' ? '"' : ']', at + 1)) : at;
    const std::string inside = close > at ? lower_case(code.substr(at + 1, close - at - 1)) : "";
    // Brackets hold a colour or a locale, or else a unit that may overflow: [h].
    if (mark == '[' && inside.find_first_not_of("hms") == std::string::npos) letters += 'h';
    if (close == at) letters += mark;
    at = mark == '\\' || mark == '_' || mark == '*' ? at + 1 : close;
  }
  letters = replaced(lower_case(letters), "general", "");
  if (letters.find_first_of("dy") != std::string::npos) return NumberKind::date;
  return letters.find_first_of("hs") != std::string::npos ? NumberKind::time : NumberKind::plain;
}

std::string number_text(double value, NumberKind kind, bool from_1904) {
  constexpr double kLastDay = 2'900'000;
  constexpr double kLongestDuration = 366;
  if (kind == NumberKind::plain || std::isnan(value) || value < 0 || value > kLastDay)
    return fmt::format("{:.15g}", value);
  const Seconds minutes = std::llround(value * 24 * 60);
  // A date and a time may be shown as only a time, and a duration as a date in 1900.
  if (value < kLongestDuration)
    return minutes < 24 * kMinute ? fmt::format("{}:{:02}", minutes / 60, minutes % 60)
                                  : fmt::format("{} min", minutes);
  const Seconds days_to_1970 = from_1904 ? 24'107 : 25'569;
  const Seconds time = minutes * kMinute - days_to_1970 * kDay;
  return time % kDay == 0 ? date_text(time)
                          : fmt::format("{} {:02}:{:02}", date_text(time), minutes / 60 % 24, minutes % 60);
}

}  // namespace almanac
