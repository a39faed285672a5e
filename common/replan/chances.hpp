#pragma once

#include "common/replan/bookings.hpp"

namespace almanac {

// A *chance* is something that a meeting lacks although it could have it: a free start, or a guest who would gladly
// come. A strategy may pass one over. A record keeps a digest of the chances that were left, and a re-plan goes back to
// a meeting only if they have become others. So a second run changes nothing, whichever strategy made the first.

// The starts that a meeting without a place could have as things stand, ascending, once all that it follows have one.
std::vector<Slot> free_starts(const Bookings& bookings, MeetingId id);

// How many required attendees a meeting without a place would lack at that start, as things stand and whatever its
// orders say. Nothing if it could not go ahead there.
std::optional<int> absentees_at(const Bookings& bookings, MeetingId id, Slot start);
// Those of the `starts` at which it could go ahead with the fewest absentees, ascending. Empty if it has no quorum.
std::vector<Slot> fullest_starts(const Bookings& bookings, MeetingId id, SlotRange starts);

// The absent guests who could come, and to whom that is worth what it does to their day.
std::vector<PersonId> willing_guests(const Bookings& bookings, MeetingId id);

// Empty if the meeting has none. A `must` may move others, so all that its people have booked is a chance for it.
std::string digest_of_chances(const Bookings& bookings, MeetingId id);

}  // namespace almanac
