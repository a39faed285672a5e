#include "common/replan/chances.hpp"

#include <fmt/core.h>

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
