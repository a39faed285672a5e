#include "common/problem/fallback.hpp"

#include "common/problem/agendas.hpp"
#include "common/problem/orders.hpp"
#include "common/problem/score.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

// Fills a schedule with places in the order in which they are offered, taking each only if it still fits.
class FirstFit {
 public:
  explicit FirstFit(const Problem& problem)
      : placements(problem.meetings.size()), problem_(problem), agendas_(problem), orders_(problem) {}

  void offer(MeetingId id, const Placement& wanted) {
    const Problem::Meeting& meeting = problem_.meetings[id];
    if (placements[id].start || !wanted.start || meeting.pinned.value_or(*wanted.start) != wanted.start) return;
    if (wanted.room ? !is_in(*wanted.room, meeting.rooms) : !meeting.rooms.empty()) return;
    if (!orders_.broken_by(id, *wanted.start, placements).empty()) return;
    const auto is_chosen = [&](const Attendee& attendee) {
      return attendee.pools != 0 && wanted.includes(attendee.person);
    };
    if (std::ranges::count_if(meeting.attendees, is_chosen) != seats_in(meeting.seats) ||
        !can_fill_pools(meeting, is_chosen))
      return;
    const auto seats = [&](int headcount) {
      return !wanted.room || agendas_.obstacles(id, *wanted.room, *wanted.start, headcount).none();
    };
    Placement placement{.start = wanted.start, .room = wanted.room};
    int headcount = meeting.headcount();
    for (const Attendee& attendee : meeting.attendees) {
      const bool can_come = agendas_.obstacles(id, attendee, *wanted.start).none();
      const bool is_needed = !attendee.is_guest() && (!attendee.optional || wanted.includes(attendee.person));
      if (is_needed && !can_come) return;
      if (is_needed) continue;
      if (can_come && wanted.includes(attendee.person) && seats(headcount + 1)) {
        ++headcount;
      } else {
        placement.absent.push_back(attendee.person);
      }
    }
    if (headcount == 0 || !seats(headcount)) return;
    std::ranges::sort(placement.absent);
    agendas_.book(id, placements[id] = placement);
  }

  Placements placements;

 private:
  const Problem& problem_;
  Agendas agendas_;
  Orders orders_;
};

}  // namespace

Placements with_valid_places_kept(const Problem& problem, const Placements& negotiated) {
  const Placements& before = problem.previous;
  const auto ids = problem.meetings.ids();
  FirstFit fallback(problem);
  for (const Placements* source : {&before, &negotiated}) {
    for (const MeetingId id : ids) {
      if (problem.meetings[id].pinned) fallback.offer(id, (*source)[id]);
    }
  }
  for (const MeetingId id : ids) fallback.offer(id, before[id]);
  bool loses_a_place = false;
  for (const MeetingId id : ids)
    loses_a_place = loses_a_place || (fallback.placements[id].start && !negotiated[id].start);
  for (const MeetingId id : ids) fallback.offer(id, negotiated[id]);
  Orders(problem).leave_out_followers(fallback.placements);
  for (const MeetingId id : ids) {
    fallback.placements[id].standing = negotiated[id].standing;
    fallback.placements[id].is_due = negotiated[id].is_due || fallback.placements[id].start;
  }
  return loses_a_place || steered_score_of(problem, fallback.placements) > steered_score_of(problem, negotiated)
             ? fallback.placements
             : negotiated;
}

}  // namespace almanac
