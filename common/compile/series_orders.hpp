#pragma once

#include "common/model/instance.hpp"

// What `after` means for a series.
//
// - After another series, it meets only in the periods in which that one meets, and each time after it.
// - After a single meeting, all its occurrences come later. The longest gap binds the first that takes place.
namespace almanac {

// An order with a longest gap, from a single meeting to a series that has not met yet.
struct FirstGap {
  MeetingId earlier;
  std::vector<MeetingId> occurrences;  // In order. So far the gap binds each of them.
  Gap gap;
};

// Turns the orders between rows into orders between their meetings. `meetings_of` gives those for each row.
std::vector<FirstGap> expand_orders(Instance& instance, const IdVector<MeetingId, std::vector<MeetingId>>& meetings_of);

// Once busy time is known: finds the first occurrence that can keep each gap. Those after it are freed of the gap, and
// follow that occurrence instead, so that none of them takes place without it.
void bind_first_occurrences(Instance& instance, std::span<const FirstGap> gaps);

}  // namespace almanac
