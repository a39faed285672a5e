#include "common/planning/why_absent.hpp"

#include "common/model/intervals.hpp"
#include "common/planning/day_harms.hpp"
#include "common/planning/declines.hpp"
#include "common/support/text.hpp"

namespace almanac {

std::string why_absent(const Instance& instance, const Agendas& agendas, MeetingId id, const Placement& placement,
                       PersonId guest) {
  const Meeting& meeting = instance.meetings[id];
  const Attendee& attendee = *std::ranges::find(meeting.attendees, guest, &Attendee::person);
  const Slot start = *placement.start;
  const Obstacles obstacles = agendas.obstacles(id, attendee, start);
  if (std::ranges::count(who_has_declined(instance, meeting, start), instance.people[guest].id) > 0)
    return "they declined";
  if (obstacles.not_offered)
    return is_within_hours(instance, guest, meeting, start) ? "they do not offer that start"
                                                            : "it is outside their hours";
  if (obstacles.busy) return "they are busy";
  if (obstacles.too_near) return "it is within their buffer";
  if (obstacles.day_too_full) return "their day is full";
  if (!obstacles.clashes.empty()) {
    const Obstacles::Clash& clash = obstacles.clashes.front();
    return "they go to " + in_quotes(instance.meetings[MeetingId(clash.meeting)].id) + clash_text(clash.kind);
  }
  const auto coming = std::ssize(meeting.attendees) - std::ssize(placement.absent);
  if (placement.room && coming >= instance.rooms[*placement.room].capacity) return "the room has no seat for them";
  const DayHarm harm = harm_to(instance, agendas, guest, id, start);
  return harm.dearer >= value_at(attendee.offers, start) && !harm.text.empty() ? "it would " + harm.text
                                                                               : "the negotiation left them out";
}

bool is_within_hours(const Instance& instance, PersonId person, const Meeting& meeting, Slot start) {
  const Calendar& calendar = instance.calendar;
  return !calendar.dates ||
         contains(instance.people[person].hours, {calendar.utc(start), calendar.utc(start + meeting.length)});
}

const char* clash_text(Obstacles::Clash::Kind kind) {
  constexpr std::array kTexts{"", ", with too little time to travel", ", and is within their buffer",
                              ", whose day has no room for both"};
  return kTexts.at(static_cast<std::size_t>(kind));
}

}  // namespace almanac
