#pragma once

#include "common/time/civil_time.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// The days of a standing time: "Mon-Fri", "Tuesdays", "every 2 weeks on Tuesday", "second Tuesday of the month".
std::string standing_days_text(const Recurrence& series);
// "09:30", for a time since midnight.
std::string time_of_day_text(Seconds clock);
// "Wed 10 Feb 2027"
std::string date_in_words(Day day);

}  // namespace almanac
