#include "common/time/civil_time.hpp"

#include <fmt/core.h>

#include <chrono>

#include "common/support/text.hpp"

namespace almanac {

CivilTime CivilTime::of(Seconds time) {
  const Seconds midnight = floor_to(time, kDay);
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(midnight / kDay))};
  const auto rest = static_cast<int>(time - midnight);
  return {static_cast<int>(date.year()),
          static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          rest / 3600,
          rest / 60 % 60,
          rest % 60};
}

std::optional<Seconds> CivilTime::seconds() const {
  const auto within = [](int value, int least, int most) { return value >= least && value <= most; };
  if (!within(year, 1, 9999) || !within(month, 1, 12) || !within(day, 1, 31) || !within(hour, 0, 23) ||
      !within(minute, 0, 59) || !within(second, 0, 60))
    return std::nullopt;
  const std::chrono::year_month_day date{std::chrono::year(year), std::chrono::month(month), std::chrono::day(day)};
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date).time_since_epoch().count() * kDay + hour * kHour + minute * kMinute + second;
}

std::string date_text(Seconds time) {
  const CivilTime civil = CivilTime::of(time);
  return fmt::format("{:04}-{:02}-{:02}", civil.year, civil.month, civil.day);
}

std::string utc_text(Seconds time) {
  const CivilTime civil = CivilTime::of(time);
  return fmt::format("{}T{:02}:{:02}:{:02}Z", date_text(time), civil.hour, civil.minute, civil.second);
}

std::optional<Seconds> parse_utc(std::string_view text) {
  if (text.size() != 20) return std::nullopt;
  const auto part = [&](std::size_t at, std::size_t digits) {
    return parse_number<int>(text.substr(at, digits)).value_or(-1);
  };
  const std::optional<Seconds> time =
      CivilTime{part(0, 4), part(5, 2), part(8, 2), part(11, 2), part(14, 2), part(17, 2)}.seconds();
  return time && utc_text(*time) == text ? time : std::nullopt;
}

}  // namespace almanac
