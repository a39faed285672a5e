#pragma once

#include "common/model/previous.hpp"

namespace almanac {

// One meeting, or one volume of a series, as one reader is to have it: the unit of delivery.
struct Parcel {
  // What is true of a volume for all its readers.
  struct Volume {
    Day first = 0;      // Its first period.
    Day last_held = 0;  // The last period in which it takes place.
    bool is_newest = false;
    std::string earlier_uid;  // Of the volume before it, if the record still has that.
  };

  int sequence() const { return std::ranges::max(invites, {}, &Invite::sequence).sequence; }
  bool is_cancelled() const { return std::ranges::all_of(invites, &Invite::cancelled); }
  bool has_time_after(Seconds now) const {
    return std::ranges::any_of(invites, [&](const Invite& one) { return !one.cancelled && one.time.ends > now; });
  }
  // Whether its last word to the reader is that it goes on without them.
  bool has_dropped_reader() const { return !invites.back().dropped.empty(); }

  std::string uid;              // The event's.
  std::vector<Invite> invites;  // In order, and never empty. Where the reader was dropped, it is their farewell.
  Volume volume;
  // The reader is no longer in its row. No farewell says so if the plan's dates held no occurrence at the time.
  bool goes_on_without_reader = false;
};

}  // namespace almanac
