#include "common/formats/calendars/stamps.hpp"

#include <algorithm>
#include <array>

#include "common/support/text.hpp"

namespace almanac {

Length Period::extent() const {
  if (end && start.is_date && end->is_date)
    return {.days = std::max<Seconds>(1, (end->wall_clock - start.wall_clock) / kDay)};
  if (end) return {.exact = end->utc() - start.utc()};
  return length && length->roughly() != 0 ? *length : Length{.days = start.is_date ? 1 : 0};
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  const bool in_utc = text.ends_with('Z') || text.ends_with('z');
  if (in_utc) text.remove_suffix(1);
  const bool is_date = text.size() == 8;
  if (!is_date && (text.size() != 15 || (text[8] != 'T' && text[8] != 't'))) return std::nullopt;
  const auto part = [&](std::size_t at, std::size_t digits) {
    return at < text.size() ? parse_number<int>(text.substr(at, digits)).value_or(-1) : 0;
  };
  const std::optional<Seconds> time =
      CivilTime{part(0, 4), part(4, 2), part(6, 2), part(9, 2), part(11, 2), part(13, 2)}.seconds();
  return time ? std::optional(Stamp{*time, is_date, is_date || !in_utc}) : std::nullopt;
}

Stamp doubtful_stamp(std::string_view text) {
  std::string digits(text.substr(0, 10));
  std::erase(digits, '-');
  const int year = digits.size() < 6 ? 0 : parse_number<int>(digits.substr(0, 4)).value_or(0);
  // Other numbers are more likely a day and a month, or a count of seconds.
  if (year < 1900 || year > 2100) return {.doubt = kForever};
  if (const auto mid_month = CivilTime{year, parse_number<int>(digits.substr(4, 2)).value_or(0), 16}.seconds())
    return {.wall_clock = *mid_month, .doubt = 17 * kDay};
  // 20122027 could be a day of 2027.
  return text.size() > 8 && (text[8] == 'T' || text[4] == '-') && !text.substr(4).starts_with("20")
             ? Stamp{.wall_clock = *CivilTime{year, 7, 1}.seconds(), .doubt = 185 * kDay}
             : Stamp{.doubt = kForever};
}

std::optional<Length> parse_duration(std::string_view text) {
  const std::string capitals = upper_case(text);
  std::string_view rest = capitals;
  const Seconds sign = rest.starts_with('-') ? -1 : 1;
  if (rest.starts_with('-') || rest.starts_with('+')) rest.remove_prefix(1);
  if (!rest.starts_with('P') || rest.size() < 3 || rest.size() > 40) return std::nullopt;
  rest.remove_prefix(1);
  Length length;
  for (bool in_time = false; !rest.empty();) {
    const std::size_t digits = rest.find_first_not_of("0123456789");
    if (digits == std::string_view::npos) return std::nullopt;
    const char unit = rest[digits];
    const std::optional<int> number = parse_number<int>(rest.substr(0, digits));
    rest.remove_prefix(digits + 1);
    in_time = in_time || unit == 'T' || unit == 'H';
    if (unit == 'T' && digits == 0) continue;
    // Before the T, an M is a month, which has no length.
    const std::size_t kind = std::string_view("WDHMS").find(unit);
    if (!number || kind == std::string_view::npos || (unit == 'M' && !in_time)) return std::nullopt;
    constexpr std::array<Seconds, 5> kUnits{7, 1, kHour, kMinute, 1};
    (kind < 2 ? length.days : length.exact) += sign * *number * kUnits.at(kind);
  }
  return std::abs(length.roughly()) < kForever ? std::optional(length) : std::nullopt;
}

}  // namespace almanac
