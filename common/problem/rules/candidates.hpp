#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/problem/bonuses.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/problem/rules/rules_of.hpp"

namespace almanac {

// What a party is to a meeting. `leads` and `follows` keep an order, in which the meeting is the earlier or the later
// one. A `member` of a pool is needed if they are chosen.
enum class Role : std::uint8_t { required, optional, room, leads, follows, member };

inline bool is_order(Role role) { return role == Role::leads || role == Role::follows; }
inline bool is_person(Role role) { return role != Role::room && !is_order(role); }
inline Role role_of(const Attendee& attendee) {
  if (attendee.pools != 0) return Role::member;
  return attendee.optional ? Role::optional : Role::required;
}
// Whether the meeting cannot take place without that party's consent, in whichever room.
inline bool is_always_needed(Role role) { return role == Role::required || is_order(role); }

// A person or room that a meeting may book, as that meeting knows them.
struct Party {
  Role role = Role::required;
  std::vector<Offer> offers;  // A person's open starts.
  int capacity = 0;           // A room's.
  std::vector<Slot> busy;     // A room's.
  PoolSet pools = 0;          // A member's.
  bool is_a_room = false;     // This member is a room of a further office, and offers each start at which it is open.
};

// One way to hold a meeting: a start, and a room if it needs one.
struct Candidate {
  Slot start = 0;
  int room = kNoRoom;   // A position among the parties.
  int seats = 0;        // How many optional attendees fit.
  Utility assured = 0;  // The required attendees' preferences, summed.
  Utility utility = 0;  // `assured`, plus the keenest who can be chosen, and the keenest optional attendees who fit.
  Utility bonus = 0;    // From the meeting's `Bonuses`.
  Utility lead = 0;     // From the meeting's `Lead`.

  Utility score() const { return utility + bonus; }
  // What heuristics try first.
  Utility promise() const { return score() + lead; }
};

// Every start that is open to all required parties and to enough members for the pools' `seats`, in every room that
// could take it: by start, then small rooms first.
std::vector<Candidate> find_candidates(std::span<const Party> parties, const Calendar& calendar, Slot length,
                                       std::optional<Slot> pinned, const Bonuses& bonuses = {},
                                       std::span<const int> seats = {});

// Its steps, for a meeting that does not consider every room. The first sets only `start` and `assured`.
std::vector<Candidate> possible_starts(std::span<const Party> parties, std::optional<Slot> pinned);
std::vector<int> rooms_among(std::span<const Party> parties);
std::vector<Candidate> candidates_in(std::vector<int> rooms, std::span<const Candidate> starts,
                                     std::span<const Party> parties, const Calendar& calendar, Slot length,
                                     const Bonuses& bonuses, std::span<const int> seats);

// The members of pools to whom `start` is open, with their preferences as their merit.
std::vector<Applicant> applicants_at(std::span<const Party> parties, Slot start);

// The positions of the optional parties to whom `start` is open, keenest first.
std::vector<std::size_t> keenest_guests(std::span<const Party> parties, Slot start);

// A meeting's attendees in their order, then its rooms in theirs. `whole` is a Problem or an Instance.
std::vector<Party> parties_of(const auto& whole, const auto& meeting) {
  std::vector<Party> parties;
  parties.reserve(meeting.attendees.size() + meeting.rooms.size());
  for (const Attendee& attendee : meeting.attendees) {
    parties.push_back({.role = role_of(attendee),
                       .offers = rules_of(whole, attendee.person).open_offers(attendee.offers, meeting.length),
                       .pools = attendee.pools});
  }
  for (const RoomId id : meeting.rooms) {
    parties.push_back(
        {.role = Role::room, .capacity = places_in(whole, meeting, id), .busy = rules_of(whole, id).closed_slots()});
  }
  return parties;
}

std::vector<Candidate> candidates_of(const auto& whole, const auto& meeting, const Bonuses& bonuses = {}) {
  std::vector<Candidate> candidates = find_candidates(parties_of(whole, meeting), whole.calendar, meeting.length,
                                                      meeting.pinned, bonuses, meeting.seats);
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) {
    std::erase_if(candidates, [&](const Candidate& candidate) {
      return std::ranges::none_of(
          rooms, [&](RoomId room) { return rules_of(whole, room).is_open({meeting.span_at(candidate.start)}); });
    });
  }
  return candidates;
}

// All that the meeting may book, in whichever office.
std::vector<RoomId> possible_rooms(const auto& meeting) {
  std::vector<RoomId> all = meeting.rooms;
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) all.insert(all.end(), rooms.begin(), rooms.end());
  return all;
}

// Whether those rooms are one for each of the meeting's further offices.
bool serves_further_offices(const auto& meeting, const std::vector<RoomId>& rooms) {
  return rooms.size() == meeting.further_rooms.size() &&
         std::ranges::all_of(meeting.further_rooms, [&](const std::vector<RoomId>& list) {
           return std::ranges::find_first_of(list, rooms) != list.end();
         });
}

// The room that a candidate of `parties_of(meeting)` names.
RoomId room_of(const auto& meeting, const Candidate& candidate) {
  return meeting.rooms[candidate.room - meeting.attendees.size()];
}

}  // namespace almanac
