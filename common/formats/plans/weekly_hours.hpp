#pragma once

#include <string_view>

#include "common/team/hours.hpp"

namespace almanac {

// "Mon-Fri 09:00-17:00", "Mon, Wed 9am-1pm, 14-16", "Fri", "22:00-06:00", "Tue after 6pm". Throws Misspelling.
WeeklyHours parse_hours(std::string_view text);

}  // namespace almanac
