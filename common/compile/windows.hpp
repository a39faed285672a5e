#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// The starts that a meeting's own dates, hours and pin allow it, ascending. They include all that anyone offers it, but
// follow from nobody's hours or calendar, so every host may know them.
std::vector<Slot> public_window(const Instance& instance, const Meeting& meeting);

}  // namespace almanac
