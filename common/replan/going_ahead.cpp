#include "common/replan/going_ahead.hpp"

#include <algorithm>
#include <map>

#include "common/replan/chances.hpp"

namespace almanac {
namespace {

using StartsByMeeting = std::map<MeetingId, std::vector<Slot>>;  // Ascending. Empty for any start.

// A room must have seats for those who come back. `part` is the meeting of a subproblem, and `whole` the same in the
// `problem`.
void keep_large_rooms(Problem::Meeting& part, const Problem::Meeting& whole, const Problem& problem) {
  const int previous = part.bonuses.previous_room;
  const std::optional<RoomId> usual =
      previous == kNoRoom ? std::nullopt : std::optional(room_of(part, {.room = previous}));
  std::vector<RoomId> large;
  std::vector<int> remote;
  for (std::size_t nth = 0; nth < whole.rooms.size(); ++nth) {
    if (places_in(problem, whole, whole.rooms[nth]) < whole.headcount()) continue;
    large.push_back(part.rooms[nth]);
    if (!whole.remote.empty()) remote.push_back(whole.remote[nth]);
  }
  if (!large.empty()) std::tie(part.rooms, part.remote) = std::pair(std::move(large), std::move(remote));
  part.bonuses.previous_room = part.party_of(usual);
}

void negotiate_for_a_quorum(const StartsByMeeting& starts, bool is_in_passes, WorkingSchedule& work) {
  const Problem& problem = work.bookings.problem();
  Meetings open;
  for (const auto& entry : starts) open.insert(entry.first);
  const auto steer = [&](MeetingId id, Problem::Meeting& meeting) {
    const std::vector<Slot>& own = starts.at(id);
    if (!own.empty()) keep_starts(meeting, [&](Slot start) { return std::ranges::binary_search(own, start); });
    keep_large_rooms(meeting, problem.meetings[id], problem);
    for (Attendee& attendee : most_absentees(problem.meetings[id]) > 0 ? meeting.attendees : std::span<Attendee>()) {
      if (is_dispensable(attendee)) make_keen_guest(attendee, meeting);
    }
  };
  const std::optional<Proposal> proposal =
      open.empty() ? std::nullopt : work.propose(open, work.bookings, is_in_passes ? open : Meetings(), steer);
  if (!proposal) return;
  // A meeting that got everyone goes first, since another could take one of its people.
  for (const bool takes_absences : {false, true}) {
    for (const auto& [id, place] : proposal->places) {
      if (!place.start || (!takes_absences && lacks_someone(problem.meetings[id], place))) continue;
      if (work.bookings.try_place(id, with_all_who_can_come(work.bookings, id, place)))
        work.bookings.seat_guests(id, place);
    }
  }
}

bool may_go_ahead(MeetingId id, const WorkingSchedule& work) {
  return work.lacks_a_place(id) && most_absentees(work.bookings.problem().meetings[id]) > 0;
}

// A standing time at which no occurrence has a quorum is none.
void find_standing_times(const Meetings& open, WorkingSchedule& work) {
  const Problem& problem = work.bookings.problem();
  const auto has_a_place = [&](MeetingId id) { return work.bookings[id].start.has_value(); };
  StartsByMeeting starts;
  for (const MeetingId id : open) {
    if (!problem.meetings[id].series || work.series.standing_of(id) || starts.contains(id) || !may_go_ahead(id, work))
      continue;
    const std::vector<MeetingId>& all = work.series.occurrences_like(id);
    if (std::ranges::any_of(all, has_a_place) || fullest_starts(work.bookings, id, work.reach_of(id)).empty()) continue;
    for (const MeetingId occurrence : all) {
      if (work.lacks_a_place(occurrence)) starts[occurrence];
    }
  }
  negotiate_for_a_quorum(starts, /*is_in_passes=*/true, work);
  for (const auto& entry : starts) {
    if (std::ranges::none_of(work.series.occurrences_like(entry.first), has_a_place))
      work.series.settle(entry.first, std::nullopt);
  }
}

}  // namespace

Placement with_all_who_can_come(const Bookings& bookings, MeetingId id, Placement place) {
  for (const Attendee& attendee : bookings.problem().meetings[id].attendees) {
    if (attendee.optional) continue;
    std::erase(place.absent, attendee.person);
    if (!bookings.can_come(id, attendee, *place.start)) place.absent.push_back(attendee.person);
  }
  std::ranges::sort(place.absent);
  return place;
}

void go_ahead_at_home(const Meetings& open, WorkingSchedule& work) {
  StartsByMeeting starts;
  for (const MeetingId id : open) {
    const std::optional<Slot> home = may_go_ahead(id, work) ? work.home_of(id) : std::nullopt;
    if (home && absentees_at(work.bookings, id, *home)) starts[id] = {*home};
  }
  negotiate_for_a_quorum(starts, /*is_in_passes=*/false, work);
}

// One meeting at a time, since each changes who is free for the next.
void suit_the_most(const Meetings& open, WorkingSchedule& work) {
  find_standing_times(open, work);
  std::vector in_turn = work.bookings.orders().earlier_first();
  in_turn.insert(in_turn.end(), open.begin(), open.end());
  for (const MeetingId id : in_turn) {
    if (!open.contains(id) || !may_go_ahead(id, work)) continue;
    std::vector<Slot> starts = fullest_starts(work.bookings, id, work.reach_of(id));
    if (!starts.empty()) negotiate_for_a_quorum({{id, std::move(starts)}}, /*is_in_passes=*/false, work);
  }
}

void let_absentees_back(Bookings& bookings) {
  for (const MeetingId id : bookings.placements().ids()) {
    const Placement& place = bookings[id];
    for (const Attendee& one :
         place.absent.empty() ? std::span<const Attendee>() : bookings.problem().meetings[id].attendees) {
      if (!one.optional && !place.includes(one.person) && bookings.can_come(id, one, *place.start))
        bookings.seat(id, one.person);
    }
  }
}

}  // namespace almanac
