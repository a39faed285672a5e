#include "common/time/series_text.hpp"

#include <fmt/format.h>

#include "common/time/time_text.hpp"

namespace almanac {

std::string standing_days_text(const Recurrence& series) {
  constexpr std::array kOrdinals{"first", "second", "third", "fourth"};
  constexpr unsigned kWorkingWeek = 0b0011111;
  constexpr unsigned kWholeWeek = 0b1111111;
  const Repeat& repeat = series.repeat;
  if (repeat.weekdays == kWorkingWeek) return "Mon-Fri";
  if (repeat.weekdays == kWholeWeek) return "every day";
  if (repeat.last_weekday) return repeat.text() + " of the month";
  if (repeat.unit == Repeat::Unit::day || !series.standing) return repeat.text();
  const std::string_view weekday = kWeekdayNames.at(series.standing->cycle_day % 7);
  if (repeat.unit == Repeat::Unit::month) {
    return fmt::format("{} {} {}", kOrdinals.at(series.standing->cycle_day % Repeat::kCycleDaysInAMonth / 7), weekday,
                       repeat.months == 1 ? "of the month" : "of a month, " + repeat.text());
  }
  return repeat.weeks == 1 ? fmt::format("{}s", weekday) : fmt::format("{} on {}", repeat.text(), weekday);
}

std::string time_of_day_text(Seconds clock) { return utc_text(clock).substr(11, 5); }

std::string date_in_words(Day day) { return day_text({1, 1, std::make_shared<const Dates>(Dates{day * kDay})}, 0); }

}  // namespace almanac
