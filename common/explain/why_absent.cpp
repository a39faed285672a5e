#include "common/explain/why.hpp"

#include <array>
#include "common/explain/day_harms.hpp"
#include "common/explain/missed_hours.hpp"
#include "common/explain/phrases.hpp"
#include "common/record/declines.hpp"
#include "common/support/lists.hpp"
#include "common/time/intervals.hpp"

namespace almanac {

Reason why_absent(const Instance& instance, const Agendas& agendas, MeetingId id, const Placement& placement,
                  PersonId guest) {
  const Meeting& meeting = instance.meetings[id];
  const Attendee& attendee = *std::ranges::find(meeting.attendees, guest, &Attendee::person);
  const Slot start = *placement.start;
  const Obstacles obstacles = agendas.obstacles(id, attendee, start);
  if (is_in(instance.people[guest].id, who_has_declined(instance, meeting, start))) return {Why::guest_declined};
  if (attendee.unwarned_at == start) return {Why::guest_has_no_notice};
  if (!attendee.optional && obstacles.not_offered && instance.calendar.dates &&
      why_outside_hours(instance, std::array{guest}, start, Why::none).why == Why::day_off)
    return {Why::guest_is_away};
  if (obstacles.not_offered)
    return {is_within_hours(instance, guest, meeting, start) ? Why::guest_does_not_offer : Why::guest_is_off};
  if (obstacles.busy) return {Why::guest_is_busy};
  if (obstacles.too_near) return {Why::guest_needs_buffer};
  if (obstacles.day_too_full) return because(Why::guest_has_full_day, key_of_limit(obstacles.broken_limit));
  if (!obstacles.clashes.empty()) {
    const Obstacles::Clash& clash = obstacles.clashes.front();
    return because(Why::guest_goes_elsewhere, instance.meetings[MeetingId(clash.meeting)].id, kind_of(clash.kind));
  }
  const auto coming = std::ssize(meeting.attendees) - std::ssize(placement.absent);
  const DayHarm harm = harm_to(instance, agendas, guest, id, start);
  if (harm.dearer >= value_at(attendee.offers, start) && harm.worst)
    return because(Why::guest_would_suffer, harm.worst);
  return {placement.room && coming >= places_in(instance, meeting, *placement.room) ? Why::guest_has_no_seat
                                                                                    : Why::guest_left_out};
}

bool is_within_hours(const Instance& instance, PersonId person, const Meeting& meeting, Slot start) {
  const Calendar& calendar = instance.calendar;
  return !calendar.dates ||
         contains(instance.people[person].hours, {calendar.utc(start), calendar.utc(start + meeting.length)});
}

}  // namespace almanac
