#pragma once

#include "common/problem/rules/agenda.hpp"
#include "common/problem/rules/workday.hpp"

namespace almanac {

// What an agenda's bookings add to the cost of its owner's workdays.
Utility discomfort_of(const Agenda& agenda);

// What booking `span` would add to that, if `meeting` left its present place and the meetings in the way left theirs.
Utility added_discomfort(const Agenda& agenda, const Span& span, std::uint32_t meeting);

}  // namespace almanac
