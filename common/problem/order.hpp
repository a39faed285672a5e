#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "common/problem/utility.hpp"
#include "common/support/ids.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

// How many slots may lie between the end of one meeting and the start of the next.
struct Gap {
  Slot least = 0;
  std::optional<Slot> most;

  bool allows(Slot slots) const { return slots >= least && slots <= most.value_or(slots); }
  bool operator==(const Gap&) const = default;
};

// One meeting takes place only after another, and not at all if that has no place. Orders form no cycle, and no two are
// of the same pair.
struct Order {
  MeetingId earlier;
  MeetingId later;
  Gap gap;

  MeetingId other_than(MeetingId id) const { return id == earlier ? later : earlier; }
  bool operator==(const Order&) const = default;
};

// What a meeting means to those that follow it. It steers the search, and is no part of any score.
struct Lead {
  Utility worth = 0;            // The most that one of them is worth, which is lost if this one has no useful start.
  Utility precedence = 0;       // Added to its bonus, this ranks it above all of them that are not pinned.
  std::vector<Slot> dead_ends;  // Its starts that leave one of them none, by their hours and dates. Ascending.

  Utility at(Slot start) const { return worth == 0 || std::ranges::binary_search(dead_ends, start) ? 0 : worth; }
};

}  // namespace almanac
