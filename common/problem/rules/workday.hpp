#pragma once

#include "common/problem/working_days.hpp"

namespace almanac {

// What a day's taken and free stretches add up to.
struct DayShape {
  Slot taken = 0;

  Slot overrun = 0;    // Taken slots beyond the wished length of a run.
  Slot fragments = 0;  // Free slots in stretches too short for focus.
  Slot waiting = 0;    // Free slots between the first and the last taken one.
  int lunches_missed = 0;
};

// One of a person's workdays with its busy time: says what any set of bookings would cost them. This is the one place
// where wishes are judged. The comfort must outlive it.
//
// `booked` is always in order of start. Its ranges may overlap each other, or reach beyond the day.
class Workday {
 public:
  Workday(const SlotRange& range, const Comfort& comfort, std::span<const Slot> busy);

  const SlotRange& range() const { return range_; }
  const std::vector<SlotRange>& busy() const { return busy_; }
  std::span<const SlotRange> lunch_windows() const { return lunch_windows_; }

  DayShape shape(std::span<const SlotRange> booked) const;
  Utility cost(const DayShape& shape) const;
  // The unbroken run of taken slots that one of the bookings is part of.
  SlotRange run_around(SlotRange booking, std::span<const SlotRange> booked) const;
  // What the bookings add to the cost of the busy time alone. Filling a gap can make it negative.
  Utility discomfort(std::span<const SlotRange> booked) const {
    return booked.empty() ? 0 : cost(shape(booked)) - unbooked_cost_;
  }

 private:
  SlotRange range_;
  const Comfort* comfort_;
  std::vector<SlotRange> busy_;
  std::span<const SlotRange> lunch_windows_;
  Utility unbooked_cost_;
};

// Keeps a list of bookings in order of start.
inline void insert_in_order(std::vector<SlotRange>& booked, const SlotRange& range) {
  booked.insert(std::ranges::upper_bound(booked, range), range);
}

}  // namespace almanac
