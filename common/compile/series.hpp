#pragma once

#include "common/compile/series_orders.hpp"
#include "common/model/instance.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// Replaces each meeting that stands for a whole series by its occurrences: one for each period that its dates touch,
// with the starts in that period. Orders follow. A series that touches none keeps one occurrence without starts, so
// that the next version of the plan still knows it. The previous schedule must be in the instance's terms. Throws
// InputError past the limit on occurrences. Returns what is left for `bind_first_occurrences`.
std::vector<FirstGap> expand_series(Instance& instance);

// How each series stood in the previous schedule, by its id.
std::map<std::string, Recurrence> previous_series(const Instance& instance);

}  // namespace almanac
