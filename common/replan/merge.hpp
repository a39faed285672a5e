#pragma once

#include "common/replan/bookings.hpp"

namespace almanac {

// What a negotiation of some open meetings proposes.
struct Proposal {
  std::map<MeetingId, Placement> places;  // For each open meeting.
  std::set<MeetingId> bystanders;         // Those of them that have a valid place, and were opened only to make way.
};

// Takes from a proposal only the moves that have a cause, whatever else the strategy did. The other open meetings get
// their proposed places, and a bystander leaves its own only if one of those, or another that had to move, is in the
// way. A meeting that the bystander does not yield to goes without a place instead.
Bookings merged(const Bookings& before, const Proposal& proposal);

}  // namespace almanac
