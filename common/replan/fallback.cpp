#include "common/replan/fallback.hpp"

#include "common/problem/score.hpp"
#include "common/replan/bookings.hpp"

namespace almanac {

Placements with_valid_places_kept(const Problem& problem, const Placements& negotiated) {
  const Placements& before = problem.previous;
  const auto ids = problem.meetings.ids();
  Bookings bookings(problem);
  const auto offer = [&](MeetingId id, const Placement& place) {
    if (bookings.try_place(id, place)) bookings.seat_guests(id, place);
  };
  for (const Placements* source : {&before, &negotiated}) {
    for (const MeetingId id : ids) {
      if (problem.meetings[id].pinned) offer(id, (*source)[id]);
    }
  }
  for (const MeetingId id : ids) offer(id, before[id]);
  bool loses_a_place = false;
  for (const MeetingId id : ids) loses_a_place = loses_a_place || (bookings[id].start && !negotiated[id].start);
  for (const MeetingId id : ids) offer(id, negotiated[id]);
  bookings.remove_lone_followers();
  Placements kept = bookings.placements();
  for (const MeetingId id : ids) {
    kept[id].standing = negotiated[id].standing;
    kept[id].is_due = negotiated[id].is_due || kept[id].start;
  }
  return loses_a_place || steered_score_of(problem, kept) > steered_score_of(problem, negotiated) ? kept : negotiated;
}

}  // namespace almanac
