#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/model/instance.hpp"

namespace almanac {

enum class Role : std::uint8_t { required, optional, room };

// One calendar owner, as a meeting sees them.
struct Party {
  Role role = Role::required;
  std::vector<Offer> offers;  // A person's open starts.
  int capacity = 0;           // A room's.
  std::vector<Slot> busy;     // A room's.
};

// One way to hold a meeting.
struct Candidate {
  Slot start = 0;
  int room = kNoRoom;   // A position among the parties.
  int seats = 0;        // For optional attendees.
  Utility assured = 0;  // From the required attendees.
  Utility utility = 0;  // With the keenest optional attendees in those seats.
  Utility bonus = 0;    // By the meeting's terms.

  Utility score() const { return utility + bonus; }
};

// Every start that is open to all required parties, in every room that could take it: by start, then small rooms first.
std::vector<Candidate> find_candidates(std::span<const Party> parties, Slot length, const Terms& terms = {});

// `room` is a position among the parties.
Utility bonus_for(const Terms& terms, Slot start, int room);

// The positions of the optional parties to whom `start` is open, keenest first.
std::vector<std::size_t> keenest_guests(std::span<const Party> parties, Slot start);

// A meeting's attendees in their order, then its rooms in theirs.
std::vector<Party> parties_of(const Instance& instance, const Meeting& meeting);

inline std::vector<Candidate> candidates_of(const Instance& instance, const Meeting& meeting) {
  return find_candidates(parties_of(instance, meeting), meeting.length, meeting.terms);
}

// The room that a candidate of `parties_of(meeting)` names.
inline RoomId room_of(const Meeting& meeting, const Candidate& candidate) {
  return meeting.rooms[candidate.room - meeting.attendees.size()];
}

}  // namespace almanac
