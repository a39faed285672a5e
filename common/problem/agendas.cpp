#include "common/problem/agendas.hpp"

#include <algorithm>

#include "common/problem/rules/rules_of.hpp"

namespace almanac {

Agendas::Agendas(const Problem& problem) : problem_(&problem), chosen_times_(problem.people.size()) {
  for (const PersonId person : problem.people.ids()) people_.emplace_back(rules_of(problem, person));
  for (const RoomId room : problem.rooms.ids()) rooms_.emplace_back(rules_of(problem, room));
}

Agendas::Agendas(const Problem& problem, const Placements& placements) : Agendas(problem) {
  for (const MeetingId id : problem.meetings.ids()) book(id, placements[id]);
}

void Agendas::book(MeetingId id, const Placement& placement) {
  if (!placement.start) return;
  const Problem::Meeting& meeting = problem_->meetings[id];
  const Span span = meeting.span_at(*placement.start);
  for (const Attendee& attendee : meeting.attendees) {
    if (!placement.includes(attendee.person)) continue;
    people_[attendee.person].add(span, id.value);
    if (attendee.pools != 0) chosen_times_[attendee.person] += meeting.length;
  }
  if (placement.room) rooms_[*placement.room].add(span, id.value);
  for (const RoomId room : placement.further_rooms) rooms_[room].add(span, id.value);
}

void Agendas::release(MeetingId id, const Placement& placement) {
  if (!placement.start) return;
  const Problem::Meeting& meeting = problem_->meetings[id];
  for (const Attendee& attendee : meeting.attendees) {
    if (!placement.includes(attendee.person)) continue;
    people_[attendee.person].remove(*placement.start, id.value);
    if (attendee.pools != 0) chosen_times_[attendee.person] -= meeting.length;
  }
  if (placement.room) rooms_[*placement.room].remove(*placement.start, id.value);
  for (const RoomId room : placement.further_rooms) rooms_[room].remove(*placement.start, id.value);
}

BookingRequest Agendas::request_for_seats(const Problem::Meeting& meeting, RoomId room, Slot start,
                                          int headcount) const {
  const int remote = places_in(*problem_, meeting, room) - problem_->rooms[room].capacity;
  return {.span = meeting.span_at(start), .headcount = headcount - remote};
}

bool Agendas::admits(const Problem::Meeting& meeting, const Candidate& candidate) const {
  if (candidate.room != kNoRoom) {
    const RoomId room = room_of(meeting, candidate);
    if (!rooms_[room].admits(request_for_seats(meeting, room, candidate.start, meeting.headcount()))) return false;
  }
  const auto can_come = [&](const Attendee& attendee) {
    return people_[attendee.person].admits(request_to(attendee, meeting, candidate.start));
  };
  return std::ranges::all_of(meeting.attendees,
                             [&](const Attendee& attendee) { return attendee.optional || can_come(attendee); }) &&
         can_fill_pools(meeting, can_come) && free_further_rooms(meeting, candidate.start);
}

std::optional<std::vector<RoomId>> Agendas::free_further_rooms(const Problem::Meeting& meeting, Slot start) const {
  return further_rooms_for(meeting, [&](RoomId room) { return rooms_[room].admits({meeting.span_at(start)}); });
}

Obstacles Agendas::obstacles(MeetingId id, const Attendee& attendee, Slot start) const {
  return people_[attendee.person].obstacles(request_to(attendee, problem_->meetings[id], start), id.value);
}

Obstacles Agendas::obstacles(MeetingId id, RoomId room, Slot start, int headcount) const {
  return rooms_[room].obstacles(request_for_seats(problem_->meetings[id], room, start, headcount), id.value);
}

}  // namespace almanac
