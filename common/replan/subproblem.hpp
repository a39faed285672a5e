#pragma once

#include "common/replan/bookings.hpp"

namespace almanac {

// Some *open* meetings as a problem of their own, with only the people and rooms that they ask.
//
// Every other meeting is a fixed booking. Its slots are busy time, so it counts for buffers, limits and wishes. It
// closes the starts that would break a trip or an order, and it counts into the load of those who were chosen for it.
//
// Invariant: any valid schedule of `problem` is valid together with the fixed bookings.
struct Subproblem {
  // No `open` meeting has a place among the `fixed`.
  Subproblem(const Bookings& fixed, const std::set<MeetingId>& open);

  // With the whole problem's ids for people and rooms.
  Placement in_the_whole(Placement placement) const;

  Problem problem;
  IdVector<MeetingId, MeetingId> meetings;  // Their ids in the whole problem; likewise the next two.
  IdVector<PersonId, PersonId> people;
  IdVector<RoomId, RoomId> rooms;
};

}  // namespace almanac
