#include "common/replan/chances.hpp"

#include <fmt/core.h>
#include <map>
#include <set>

#include "common/problem/rules/discomfort.hpp"
#include "common/support/random.hpp"

namespace almanac {

std::vector<Slot> free_starts(const Bookings& bookings, MeetingId id) {
  std::vector<Slot> starts;

  for (const Candidate& candidate : candidates_of(bookings.problem(), bookings.problem().meetings[id])) {
    if ((starts.empty() || starts.back() != candidate.start) && bookings.is_free(id, candidate))
      starts.push_back(candidate.start);
  }
  return starts;
}

std::optional<int> absentees_at(const Bookings& bookings, MeetingId id, Slot start) {
  const Problem::Meeting& meeting = bookings.problem().meetings[id];
  int absentees = 0;
  const auto can_come = [&](const Attendee& one) { return bookings.can_come(id, one, start); };
  const auto counts_as_there = [&](const Attendee& one) {
    const bool comes = can_come(one);
    absentees += comes ? 0 : 1;
    return comes;
  };
  const auto is_free = [&](RoomId room) {
    return bookings.agendas().obstacles(id, room, start, meeting.headcount()).none();
  };
  const bool goes_ahead = meeting.pinned.value_or(start) == start && has_quorum(meeting, counts_as_there) &&
                          can_fill_pools(meeting, can_come) &&
                          (meeting.rooms.empty() || std::ranges::any_of(meeting.rooms, is_free)) &&
                          bookings.agendas().free_further_rooms(meeting, start);
  return goes_ahead ? std::optional(absentees) : std::nullopt;
}

std::vector<Slot> fullest_starts(const Bookings& bookings, MeetingId id, SlotRange starts) {
  const Problem::Meeting& meeting = bookings.problem().meetings[id];
  std::set<Slot> offered;
  for (const Attendee& attendee : most_absentees(meeting) > 0 ? meeting.attendees : std::span<const Attendee>()) {
    for (const Offer& offer : attendee.offers) {
      if (offer.start >= starts.first && offer.start < starts.end) offered.insert(offer.start);
    }
  }
  std::map<int, std::vector<Slot>> by_absentees;
  for (const Slot start : offered) {
    const std::optional<int> absentees = absentees_at(bookings, id, start);
    if (absentees && bookings.orders().broken_by(id, start, bookings.placements()).empty())
      by_absentees[*absentees].push_back(start);
  }
  return by_absentees.empty() ? std::vector<Slot>() : by_absentees.begin()->second;
}

std::vector<PersonId> willing_guests(const Bookings& bookings, MeetingId id) {
  const Problem::Meeting& meeting = bookings.problem().meetings[id];
  std::vector<PersonId> guests;
  for (const Attendee& guest : meeting.attendees) {
    if (!bookings.has_room_for(id, guest)) continue;
    const Slot start = *bookings[id].start;
    if (value_at(guest.offers, start) >
        added_discomfort(bookings.agendas().of(guest.person), meeting.span_at(start), id.value))
      guests.push_back(guest.person);
  }
  return guests;
}

std::string digest_of_chances(const Bookings& bookings, MeetingId id) {
  const Problem& problem = bookings.problem();
  const Problem::Meeting& meeting = problem.meetings[id];
  std::string text;
  const auto add_time = [&](Slot slot) { text += fmt::format("{} ", problem.calendar.utc(slot)); };
  if (bookings[id].start) {
    for (const PersonId guest : willing_guests(bookings, id)) text += problem.people[guest].key + '\n';
  } else if (!bookings.orders().awaited_by(id, bookings.placements())) {
    std::ranges::for_each(free_starts(bookings, id), add_time);
    std::ranges::for_each(fullest_starts(bookings, id, {0, problem.calendar.slots()}), add_time);
  }
  const std::vector<Candidate> candidates =
      meeting.is_a_must && !bookings[id].start ? candidates_of(problem, meeting) : std::vector<Candidate>();
  for (const Candidate& candidate : candidates) add_time(candidate.start);
  for (const Attendee& attendee : candidates.empty() ? std::span<const Attendee>() : meeting.attendees) {
    for (const Agenda::Booking& booking : bookings.agendas().of(attendee.person).bookings())
      add_time(booking.span.start);
  }
  return text.empty() ? text : digest_of(text);
}

}  // namespace almanac
