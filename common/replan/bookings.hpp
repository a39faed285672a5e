#pragma once

#include <set>

#include "common/problem/agendas.hpp"
#include "common/problem/orders.hpp"

namespace almanac {

// A schedule that is changed one meeting at a time, and takes a place or a guest only if that fits.
//
// Invariant: it breaks no rule, except that a meeting may have a place while one that it follows has none. The problem
// must outlive it.
class Bookings {
 public:
  explicit Bookings(const Problem& problem)
      : problem_(&problem), placements_(problem.meetings.size()), agendas_(problem), orders_(problem) {}

  // Gives a meeting that has no place the wanted start, room and chosen people, if they fit. Its guests stay absent,
  // unless it would then have nobody at all. So do the required attendees whom `wanted` lists as absent, if its quorum
  // allows.
  bool try_place(MeetingId id, const Placement& wanted);
  // Adds those guests of the meeting whom `wanted` includes and who fit. It does nothing for one that is elsewhere.
  void seat_guests(MeetingId id, const Placement& wanted);
  bool has_room_for(MeetingId id, const Attendee& guest) const;
  void seat(MeetingId id, PersonId absentee);
  // Whether that attendee could be at the meeting from `start` as things stand, and has had notice of it.
  bool can_come(MeetingId id, const Attendee& attendee, Slot start) const {
    return attendee.unwarned_at != start && agendas_.obstacles(id, attendee, start).none();
  }
  // Returns the place that the meeting had.
  Placement remove(MeetingId id);
  // Restores the rule that the invariant excepts, and returns the meetings that lose their place for it.
  std::vector<MeetingId> remove_lone_followers();

  // The meetings that keep this one from that place, by a clash, a full day or an order.
  std::set<MeetingId> rivals_at(MeetingId id, const Placement& wanted) const;
  // Whether a meeting could have that candidate of `parties_of(meeting)`, with all others where they are.
  bool is_free(MeetingId id, const Candidate& candidate) const;

  const Placement& operator[](MeetingId id) const { return placements_[id]; }
  const Placements& placements() const { return placements_; }
  const Problem& problem() const { return *problem_; }
  const Agendas& agendas() const { return agendas_; }
  const Orders& orders() const { return orders_; }

  // These places, which must be valid together.
  static Bookings of(const Problem& problem, const Placements& placements);

 private:
  bool are_rooms_free(MeetingId id, const Placement& wanted) const;

  const Problem* problem_;
  Placements placements_;
  Agendas agendas_;
  Orders orders_;
};

// Whether both have the same start and room, and choose the same people.
bool is_same_place(const Problem::Meeting& meeting, const Placement& a, const Placement& b);

}  // namespace almanac
