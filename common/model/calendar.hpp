#pragma once

#include <cstdint>
#include <string>

namespace almanac {

using Slot = std::int32_t;  // Counted from 0 across the whole calendar; also a number of slots.

// Day 0 is shown as a Monday, and the slots of a day divide its 24 hours evenly.
struct Calendar {
  int days = 1;
  int slots_per_day = 1;

  Slot slots() const { return days * slots_per_day; }
  bool holds(Slot start, Slot length) const { return start >= 0 && start <= slots() - length; }

  std::string day_name(Slot slot) const;                // "Tue", or "Tue (week 2)" in a longer calendar.
  std::string clock_time(Slot slot) const;              // "09:30"
  std::string moment(Slot slot) const;                  // "Tue 09:30"
  std::string interval(Slot start, Slot length) const;  // "09:30-11:00", or "23:00-Wed 01:00"

  bool operator==(const Calendar&) const = default;
};

}  // namespace almanac
