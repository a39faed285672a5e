#pragma once

#include <string>

#include "common/model/timetable.hpp"

namespace almanac {

// A row for each meeting, in order of time. No cell can be taken for a formula.
std::string schedule_to_csv(const Timetable& timetable);

}  // namespace almanac
