#pragma once

#include "launcher/service/organisation/snapshot.hpp"

namespace almanac::service {

// What almanac's meetings make of one person's time. Their own events do not count, since administrators read this.
struct Workload {
  int meetings = 0;
  Seconds booked = 0;
  Seconds longest_day = 0;
  Seconds longest_run = 0;
  int lunches_lost = 0;
};

Workload workload_of(const Snapshot& snapshot, const Entity& person, const Interval& dates, Seconds now);

}  // namespace almanac::service
