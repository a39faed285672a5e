#include "common/rules/agendas.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/rules/instance_rules.hpp"

namespace almanac {

Agendas::Agendas(const Instance& instance) : instance_(instance), chosen_times_(instance.people.size()) {
  for (const PersonId person : instance.people.ids()) people_.emplace_back(rules_of(instance, person));
  for (const RoomId room : instance.rooms.ids()) rooms_.emplace_back(rules_of(instance, room));
}

Agendas::Agendas(const Instance& instance, const Placements& placements) : Agendas(instance) {
  for (const MeetingId id : instance.meetings.ids()) book(id, placements[id]);
}

void Agendas::book(MeetingId id, const Placement& placement) {
  if (!placement.start) return;
  const Meeting& meeting = instance_.meetings[id];
  const Span span = meeting.span_at(*placement.start);
  for (const Attendee& attendee : meeting.attendees) {
    if (!placement.includes(attendee.person)) continue;
    people_[attendee.person].add(span, id.value);
    if (attendee.pools != 0) chosen_times_[attendee.person] += meeting.length;
  }
  if (placement.room) rooms_[*placement.room].add(span, id.value);
}

bool Agendas::admits(const Meeting& meeting, const Candidate& candidate) const {
  const BookingRequest seats{.span = meeting.span_at(candidate.start), .headcount = meeting.headcount()};
  if (candidate.room != kNoRoom && !rooms_[room_of(meeting, candidate)].admits(seats)) return false;
  const auto can_come = [&](const Attendee& attendee) {
    return people_[attendee.person].admits(request_to(attendee, meeting, candidate.start));
  };
  return std::ranges::all_of(meeting.attendees,
                             [&](const Attendee& attendee) { return attendee.optional || can_come(attendee); }) &&
         can_fill_pools(meeting, can_come);
}

Obstacles Agendas::obstacles(MeetingId id, const Attendee& attendee, Slot start) const {
  return people_[attendee.person].obstacles(request_to(attendee, instance_.meetings[id], start), id.value);
}

Obstacles Agendas::obstacles(MeetingId id, RoomId room, Slot start, int headcount) const {
  return rooms_[room].obstacles({.span = instance_.meetings[id].span_at(start), .headcount = headcount}, id.value);
}

}  // namespace almanac
