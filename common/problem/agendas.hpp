#pragma once

#include "common/problem/rules/agenda.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/problem/rules/owner_rules.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// For each of the meeting's further offices a room of which `is_free` holds, and if possible the one that it had.
// Ascending. Nothing if an office has none.
std::optional<std::vector<RoomId>> further_rooms_for(const Problem::Meeting& meeting, const auto& is_free) {
  std::vector<RoomId> found;
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) {
    auto room = std::ranges::find_first_of(rooms, meeting.previous_further_rooms);
    if (room == rooms.end() || !is_free(*room)) room = std::ranges::find_if(rooms, is_free);
    if (room == rooms.end()) return std::nullopt;
    found.push_back(*room);
  }
  std::ranges::sort(found);
  return found;
}

// Every person's and room's agenda under one schedule: the view that only a central solver or a judge has.
// Bookings are numbered by MeetingId. The problem must outlive it.
class Agendas {
 public:
  explicit Agendas(const Problem& problem);
  Agendas(const Problem& problem, const Placements& placements);

  void book(MeetingId id, const Placement& placement);
  void release(MeetingId id, const Placement& placement);

  // Whether the required attendees, enough of each pool and the room admit a candidate of `parties_of(meeting)`.
  bool admits(const Problem::Meeting& meeting, const Candidate& candidate) const;
  // For a meeting that has no place. See `further_rooms_for`.
  std::optional<std::vector<RoomId>> free_further_rooms(const Problem::Meeting& meeting, Slot start) const;
  // What would keep this attendee, or this room, from the meeting if it moved to `start`.
  Obstacles obstacles(MeetingId id, const Attendee& attendee, Slot start) const;
  Obstacles obstacles(MeetingId id, RoomId room, Slot start, int headcount) const;

  // The slots for which the person is chosen from pools.
  Slot chosen_time(PersonId person) const { return chosen_times_[person]; }

  Agenda& of(PersonId person) { return people_[person]; }
  const Agenda& of(PersonId person) const { return people_[person]; }
  const Agenda& of(RoomId room) const { return rooms_[room]; }

 private:
  BookingRequest request_for_seats(const Problem::Meeting& meeting, RoomId room, Slot start, int headcount) const;

  const Problem* problem_;
  IdVector<PersonId, Agenda> people_;
  IdVector<RoomId, Agenda> rooms_;
  IdVector<PersonId, Slot> chosen_times_;
};

}  // namespace almanac
