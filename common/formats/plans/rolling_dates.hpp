#pragma once

#include <functional>
#include <optional>
#include <string>

#include "common/time/calendar.hpp"

namespace almanac {

// A day that depends on today's: "today", "tomorrow", "next Monday", "this Friday"; or on `base`: "+3 weeks", "+10
// days". Days are midnights on the wall clock. Nothing if the text is none of these. The two functions are called only
// if they are needed.
std::optional<Seconds> parse_rolling_day(const std::string& text, const std::function<Seconds()>& today,
                                         const std::function<Seconds()>& base);

// Whether that first day is another one on each day.
bool rolls_daily(const std::string& text);

}  // namespace almanac
