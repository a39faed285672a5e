#pragma once

#include <optional>

#include "common/time/calendar.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// Where one occurrence of a series and its two neighbours are.
struct Neighbours {
  Day period = 0;
  Slot standing_position = 0;  // In the cycle.
  std::optional<Slot> before;  // Unset for one that has no place. It then counts as being at its standing time.
  std::optional<Slot> after;
};

// The starts to which an occurrence may move: those at least a third of a period from both neighbours. The range always
// holds its standing time. With `skips_if_missed`, it holds nothing else.
SlotRange reach_of_occurrence(const Calendar& calendar, const Repeat& repeat, const Neighbours& neighbours,
                              bool skips_if_missed);

}  // namespace almanac
