#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <map>
#include "common/time/civil_time.hpp"

namespace almanac {

using Slot = std::int32_t;  // Counted from 0 across the whole calendar; also a number of slots.

// From `first` up to, not including, `end`.
struct SlotRange {
  Slot first = 0;
  Slot end = 0;

  Slot size() const { return end - first; }
  Slot shared_with(const SlotRange& other) const {
    return std::max(0, std::min(end, other.end) - std::max(first, other.first));
  }
  auto operator<=>(const SlotRange&) const = default;
};

// From that time on, a zone is so far ahead of UTC.
struct ClockChange {
  Seconds at = 0;
  int offset = 0;

  bool operator==(const ClockChange&) const = default;
};

// By the name of a zone.
using ClockChanges = std::map<std::string, std::vector<ClockChange>>;

// Ties slots to real time. Slots are evenly spaced in UTC, so at a clock change it is their wall-clock time that jumps.
struct Dates {
  struct Offset {
    Slot from = 0;
    int seconds = 0;  // Ahead of UTC.

    bool operator==(const Offset&) const = default;
  };

  Seconds origin = 0;  // When slot 0 begins.
  std::string zone;
  std::vector<Offset> offsets;     // Ascending, from slot 0.
  std::vector<Dates> other_zones;  // The same slots on the clocks that some series keep to.

  bool operator==(const Dates&) const = default;
};

// The slots that meetings can be put in. Those of a day divide its 24 hours evenly.
struct Calendar {
  int days = 1;
  int slots_per_day = 1;
  std::shared_ptr<const Dates> dates;

  Slot slots() const { return days * slots_per_day; }
  bool holds(Slot start, Slot length) const { return start >= 0 && start <= slots() - length; }

  Seconds duration(Slot length) const { return length * kDay / slots_per_day; }
  Seconds utc(Slot slot) const { return (dates ? dates->origin : 0) + duration(slot); }
  Seconds wall_clock(Slot slot) const;
  // The same for any time in UTC. Outside the calendar, the clock is taken to run as at its nearer end.
  Seconds wall_clock_at(Seconds time) const {
    const Slot near = std::clamp(touched_by({time, time}).first, 0, slots() - 1);
    return time + wall_clock(near) - utc(near);
  }

  // On the clock of one of its other zones. For any other name, it is itself.
  Calendar in_zone(const std::string& zone) const {
    if (zone.empty() || !dates) return *this;
    const auto other = std::ranges::find(dates->other_zones, zone, &Dates::zone);
    return other == dates->other_zones.end() ? *this : Calendar{days, slots_per_day, {dates, &*other}};
  }

  // The slots that an interval of UTC touches, clipped to the calendar: the first, and one past the last.
  std::pair<Slot, Slot> touched_by(const Interval& interval) const;

  // Those that lie wholly within it.
  SlotRange inside(const Interval& interval) const;

  bool operator==(const Calendar& other) const {
    return days == other.days && slots_per_day == other.slots_per_day &&
           (dates && other.dates ? *dates == *other.dates : dates == other.dates);
  }
};

}  // namespace almanac
