#include "common/replan/keeping.hpp"

#include <algorithm>
#include <tuple>

#include "common/replan/going_ahead.hpp"

namespace almanac {
namespace {

bool springs_it_on_someone(const Problem::Meeting& meeting, const Placement& place) {
  return std::ranges::any_of(meeting.attendees, [&](const Attendee& one) {
    return !one.is_guest() && one.unwarned_at == place.start && place.includes(one.person);
  });
}

// Someone whose usual hours rule an occurrence out would miss all the others too. Their series may need a new standing
// time.
bool will_never_come(const Problem& problem, const Problem::Meeting& meeting, const Attendee& attendee, Slot start) {
  if (!meeting.series || attendee.has_exceptions || value_at(attendee.offers, start) > 0) return false;

  return meeting.is_edited || works_around(problem.people[attendee.person].days, start, problem.calendar);
}

// Whoever was absent before stays so for now, since they may be at another meeting that has yet to be booked.
void keep_place(MeetingId id, Bookings& bookings) {
  const Problem& problem = bookings.problem();
  const Problem::Meeting& meeting = problem.meetings[id];
  const Placement& sent = problem.previous[id];
  if (!sent.start || (!springs_it_on_someone(meeting, sent) && bookings.try_place(id, sent)) ||
      most_absentees(meeting) == 0)
    return;

  const Placement fullest = with_all_who_can_come(bookings, id, sent);
  const auto needs_another_time = [&](const Attendee& one) {
    return !one.optional && sent.includes(one.person) && will_never_come(problem, meeting, one, *sent.start);
  };
  if (springs_it_on_someone(meeting, fullest) || std::ranges::any_of(meeting.attendees, needs_another_time)) return;
  Placement fewest = fullest;
  fewest.absent.clear();
  std::ranges::set_union(sent.absent, fullest.absent, std::back_inserter(fewest.absent));
  if (!bookings.try_place(id, fewest)) bookings.try_place(id, fullest);
}

// A meeting that has another place gives that up only if no more people would then be absent than their calendars and
// pins demand.
bool try_going_back(MeetingId id, bool has_another_place, Bookings& bookings) {
  const Problem& problem = bookings.problem();
  const Placement& sent = problem.previous[id];
  const Placement fullest = most_absentees(problem.meetings[id]) > 0 ? with_all_who_can_come(bookings, id, sent) : sent;
  const auto is_left_out_for_another = [&](const Attendee& one) {
    if (one.optional || fullest.includes(one.person) || !sent.includes(one.person)) return false;
    const Obstacles obstacles = bookings.agendas().obstacles(id, one, *sent.start);
    return !obstacles.closed() && std::ranges::any_of(obstacles.clashes, [&](const Obstacles::Clash& clash) {
      return !problem.meetings[MeetingId(clash.meeting)].pinned;
    });
  };
  return !springs_it_on_someone(problem.meetings[id], fullest) &&
         !(has_another_place && std::ranges::any_of(problem.meetings[id].attendees, is_left_out_for_another)) &&
         bookings.try_place(id, fullest);
}

}  // namespace

std::vector<MeetingId> in_order_of_claim(const Problem& problem) {
  std::vector<MeetingId> ids;
  for (const MeetingId id : problem.meetings.ids()) ids.push_back(id);
  std::ranges::stable_sort(ids, std::greater{}, [&](MeetingId id) {
    const Problem::Meeting& meeting = problem.meetings[id];
    return std::tuple(meeting.begun, meeting.moves == Moves::never, meeting.pinned.has_value(), meeting.rank,
                      !meeting.is_edited);
  });
  return ids;
}

void keep_valid_places(WorkingSchedule& work) {
  const Problem& problem = work.bookings.problem();
  const std::vector<MeetingId> ids = in_order_of_claim(problem);
  for (const MeetingId id : ids) {
    if (work.may_go_back(id) || !problem.meetings[id].previous_standing) keep_place(id, work.bookings);
  }
  let_absentees_back(work.bookings);
  for (const MeetingId id : ids) work.bookings.seat_guests(id, problem.previous[id]);
}

void put_back(WorkingSchedule& work) {
  Bookings& bookings = work.bookings;
  const Problem& problem = bookings.problem();
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const MeetingId id : problem.meetings.ids()) {
      const Placement& sent = problem.previous[id];
      if (!sent.start || !work.may_go_back(id) || is_same_place(problem.meetings[id], bookings[id], sent) ||
          bookings.orders().awaited_by(id, bookings.placements()))
        continue;
      const Placement present = bookings.remove(id);
      const bool is_back = try_going_back(id, present.start.has_value(), bookings);
      if (!is_back) bookings.try_place(id, present);
      bookings.seat_guests(id, is_back ? sent : present);
      has_changed = has_changed || is_back;
    }
  }
}

}  // namespace almanac
