#include "common/replan/bookings.hpp"

#include "common/support/lists.hpp"

namespace almanac {
namespace {

bool is_needed_at(const Placement& place, const Attendee& attendee) {
  return !attendee.is_guest() && place.includes(attendee.person);
}

}  // namespace

Bookings Bookings::of(const Problem& problem, const Placements& placements) {
  Bookings bookings(problem);
  for (const MeetingId id : placements.ids()) bookings.agendas_.book(id, bookings.placements_[id] = placements[id]);
  return bookings;
}

bool Bookings::are_rooms_free(MeetingId id, const Placement& wanted) const {
  const Problem::Meeting& meeting = problem_->meetings[id];
  const auto is_free = [&](RoomId room, int headcount) {
    return agendas_.obstacles(id, room, *wanted.start, headcount).none();
  };
  return (wanted.room ? is_in(*wanted.room, meeting.rooms) && is_free(*wanted.room, std::max(1, meeting.headcount()))
                      : meeting.rooms.empty()) &&
         serves_further_offices(meeting, wanted.further_rooms) &&
         std::ranges::all_of(wanted.further_rooms, [&](RoomId room) { return is_free(room, 0); });
}

bool Bookings::try_place(MeetingId id, const Placement& wanted) {
  const Problem::Meeting& meeting = problem_->meetings[id];
  if (placements_[id].start || !wanted.start || meeting.pinned.value_or(*wanted.start) != wanted.start) return false;
  if (!are_rooms_free(id, wanted)) return false;
  const auto is_chosen = [&](const Attendee& one) { return one.pools != 0 && wanted.includes(one.person); };
  if (std::ranges::count_if(meeting.attendees, is_chosen) != seats_in(meeting.seats) ||
      !can_fill_pools(meeting, is_chosen) ||
      !has_quorum(meeting, [&](const Attendee& one) { return wanted.includes(one.person); }) ||
      !orders_.broken_by(id, *wanted.start, placements_).empty())
    return false;

  Placement place{.start = wanted.start, .room = wanted.room, .further_rooms = wanted.further_rooms};
  bool lacks_anyone = meeting.headcount() == 0 && wanted.absent.size() < meeting.attendees.size();
  for (const Attendee& attendee : meeting.attendees) {
    const bool is_needed = is_needed_at(wanted, attendee);
    const bool comes = (is_needed || (lacks_anyone && wanted.includes(attendee.person))) &&
                       agendas_.obstacles(id, attendee, *wanted.start).none();
    if (is_needed && !comes) return false;
    if (!comes) place.absent.push_back(attendee.person);
    lacks_anyone = lacks_anyone && !comes;
  }
  if (lacks_anyone) return false;
  std::ranges::sort(place.absent);
  agendas_.book(id, placements_[id] = std::move(place));
  return true;
}

bool Bookings::has_room_for(MeetingId id, const Attendee& guest) const {
  const Placement& place = placements_[id];
  if (!place.start || !guest.is_guest() || place.includes(guest.person)) return false;
  // A required attendee who is absent keeps their seat.
  const auto has_a_seat = [&](const Attendee& one) { return !one.optional || place.includes(one.person); };
  return (!place.room || std::ranges::count_if(problem_->meetings[id].attendees, has_a_seat) <
                             places_in(*problem_, problem_->meetings[id], *place.room)) &&
         can_come(id, guest, *place.start);
}

void Bookings::seat(MeetingId id, PersonId absentee) {
  std::erase(placements_[id].absent, absentee);
  agendas_.of(absentee).add(problem_->meetings[id].span_at(*placements_[id].start), id.value);
}

void Bookings::seat_guests(MeetingId id, const Placement& wanted) {
  if (wanted.start != placements_[id].start) return;
  for (const Attendee& attendee : problem_->meetings[id].attendees) {
    if (wanted.includes(attendee.person) && has_room_for(id, attendee)) seat(id, attendee.person);
  }
}

Placement Bookings::remove(MeetingId id) {
  agendas_.release(id, placements_[id]);
  return std::exchange(placements_[id], {});
}

std::vector<MeetingId> Bookings::remove_lone_followers() {
  std::vector<MeetingId> lone;
  for (const MeetingId id : orders_.earlier_first()) {
    if (placements_[id].start && orders_.awaited_by(id, placements_)) remove(lone.emplace_back(id));
  }
  return lone;
}

std::set<MeetingId> Bookings::rivals_at(MeetingId id, const Placement& wanted) const {
  std::set<MeetingId> rivals;
  const auto note = [&](const Obstacles& obstacles) {
    for (const Obstacles::Clash& clash : obstacles.clashes) rivals.emplace(clash.meeting);
  };
  for (const Attendee& attendee : problem_->meetings[id].attendees) {
    if (is_needed_at(wanted, attendee)) note(agendas_.obstacles(id, attendee, *wanted.start));
  }
  for (const RoomId room : wanted.all_rooms()) note(agendas_.obstacles(id, room, *wanted.start, 0));
  for (const OrderId order : orders_.broken_by(id, *wanted.start, placements_))
    rivals.insert(problem_->orders[order].other_than(id));
  return rivals;
}

bool Bookings::is_free(MeetingId id, const Candidate& candidate) const {
  return agendas_.admits(problem_->meetings[id], candidate) &&
         orders_.broken_by(id, candidate.start, placements_).empty();
}

bool is_same_place(const Problem::Meeting& meeting, const Placement& a, const Placement& b) {
  return a.start == b.start && a.room == b.room && a.further_rooms == b.further_rooms &&
         std::ranges::all_of(meeting.attendees, [&](const Attendee& one) {
           return one.pools == 0 || a.includes(one.person) == b.includes(one.person);
         });
}

}  // namespace almanac
