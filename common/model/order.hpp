#pragma once

#include <optional>

#include "common/model/calendar.hpp"
#include "common/model/ids.hpp"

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

}  // namespace almanac
