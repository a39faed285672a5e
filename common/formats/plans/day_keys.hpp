#pragma once

#include "common/formats/plans/field.hpp"
#include "common/team/habits.hpp"

namespace almanac {

// Those that the entry names, and the others as in `usual`.
DayKeys read_day_keys(const Field& entry, DayKeys usual);

}  // namespace almanac
