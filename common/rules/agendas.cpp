#include "common/rules/agendas.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace almanac {
namespace {

const Travel kRoomsStayPut;

std::string why_no_candidate(const Instance& instance, const Meeting& meeting) {
  if (meeting.length > instance.calendar.slots()) return "it is longer than the calendar";
  std::vector<Party> people = parties_of(instance, meeting);
  people.resize(meeting.attendees.size());
  if (find_candidates(people, meeting.length, meeting.terms).empty()) {
    const std::string pin =
        meeting.terms.pinned ? "it is pinned to " + instance.calendar.moment(*meeting.terms.pinned) + ", and " : "";
    if (!instance.calendar.dates)
      return pin + (pin.empty() ? "no start suits all of its attendees" : "that does not suit all of its attendees");
    for (std::size_t i = 0; i < people.size(); ++i) people[i].offers = meeting.attendees[i].offers;
    const bool hours_allow = !find_candidates(people, meeting.length, meeting.terms).empty();
    if (!pin.empty()) return pin + (hours_allow ? "an attendee is busy then" : "that is outside an attendee's hours");
    return hours_allow ? "whenever its attendees' hours allow it, one of them is busy"
                       : "every time within its dates is outside the hours of an attendee";
  }
  return "none of its rooms is large enough and open when its attendees are";
}

std::string why_unscheduled(const Instance& instance, const Agendas& agendas, const Meeting& meeting) {
  const std::vector<Candidate> candidates = candidates_of(instance, meeting);
  if (candidates.empty()) return why_no_candidate(instance, meeting);
  for (const Candidate& candidate : candidates) {
    if (!agendas.admits(meeting, candidate)) continue;
    return fmt::format("the negotiation ended without it, though {} is still free",
                       instance.calendar.moment(candidate.start));
  }
  return "every start that suits its attendees clashes with another meeting";
}

}  // namespace

Agendas::Agendas(const Instance& instance)
    : instance_(instance),
      people_(instance.people.size(), Diary(instance.travel)),
      rooms_(instance.rooms.size(), Diary(kRoomsStayPut)) {}

Agendas::Agendas(const Instance& instance, const Placements& placements) : Agendas(instance) {
  for (const MeetingId id : instance.meetings.ids()) book(id, placements[id]);
}

void Agendas::book(MeetingId id, const Placement& placement) {
  if (!placement.start) return;
  const Meeting& meeting = instance_.meetings[id];
  const Span span = meeting.span_at(*placement.start);
  for (const Attendee& attendee : meeting.attendees) {
    if (placement.includes(attendee.person)) people_[attendee.person].add(span, id.value);
  }
  if (placement.room) rooms_[*placement.room].add(span, id.value);
}

bool Agendas::admits(const Meeting& meeting, const Candidate& candidate) const {
  const Span span = meeting.span_at(candidate.start);
  if (candidate.room != kNoRoom && !rooms_[room_of(meeting, candidate)].is_free(span)) return false;
  return std::ranges::all_of(meeting.attendees, [&](const Attendee& attendee) {
    return attendee.optional || people_[attendee.person].is_free(span);
  });
}

void give_reasons(const Instance& instance, Placements& placements) {
  const Agendas agendas(instance, placements);
  for (const MeetingId id : instance.meetings.ids()) {
    Placement& placement = placements[id];
    if (!placement.start && placement.reason.empty()) {
      placement.reason = why_unscheduled(instance, agendas, instance.meetings[id]);
    }
  }
}

}  // namespace almanac
