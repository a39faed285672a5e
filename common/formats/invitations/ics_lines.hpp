#pragma once

#include "common/time/civil_time.hpp"

namespace almanac {

// The pieces of an iCalendar file's lines.
std::string ics_text(std::string_view text);
std::string ics_unescaped(std::string_view value);  // Undoes that.
std::string ics_parameter(std::string text);
std::string ics_time(Seconds time);  // In UTC.
std::string ics_local_time(Seconds wall_clock);
std::string ics_weekday(int weekday);  // "MO" for 0.
void append_line(std::string& ics, std::string_view line);

}  // namespace almanac
