#pragma once

#include <map>

#include "common/time/calendar.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Folds what a person or a room knows onto the cycle of a pass (common/time/cycle.hpp), and remembers what the passes
// so far have booked. All of it stays with the owner.
//
// - A series is offered each position at the mean of the preferences for its occurrences there, with a list of those
// that the owner would miss. A meeting that stands in is offered its best preference at each position.
// - A position is busy if it is taken in over three quarters of the cycles. Each day has the hours that it most often
// has.
// - Meetings that are pinned, were placed before or have got their standing time count as taken.
class OwnerFolder {
 public:
  // The share and the calendar must outlive it.
  OwnerFolder(const proto::OwnerShare& share, const Calendar& calendar);

  // It has no invitations if the owner has no part in the pass.
  proto::OwnerShare fold(const proto::Pass& pass) const;
  // `booked` has the position of each entry that has booked the owner, by its event.
  void note_result(const proto::Pass& pass, const std::map<std::uint32_t, Slot>& booked);

 private:
  const proto::OwnerShare& share_;
  const Calendar& calendar_;
  std::map<std::uint32_t, Slot> expected_;  // The likely start of a meeting, by its event.
};

}  // namespace almanac
