#include "common/compile/short_notice.hpp"

#include <algorithm>
#include <map>

#include "common/problem/rules/candidates.hpp"
#include "common/record/invites.hpp"

namespace almanac {
namespace {

// A required attendee who had it once, and has only been absent since, is no newcomer.
void spare_newcomers(const Instance& instance, const Invite& sent, Slot start, Knowledge knowledge, Meeting& meeting) {
  const auto name_of = [&](const Attendee& one) { return instance.people[one.person].id; };
  const auto is_still_asked = [&](const std::string& name) {
    return is_in(name, meeting.attendees, name_of) || is_in(name, sent.optional);
  };
  const bool is_as_it_was_sent =
      knowledge == Knowledge::whole && std::ranges::all_of(people_named_in(sent), is_still_asked);
  for (Attendee& attendee : meeting.attendees) {
    const std::string name = name_of(attendee);
    if (is_in(name, sent.attendees) || (is_in(name, sent.named) && is_in(name, sent.dropped))) continue;
    if (!attendee.optional && is_as_it_was_sent && !is_in(name, sent.named)) attendee.optional = true;
    if (attendee.optional || knowledge == Knowledge::whole || most_absentees(meeting) > 0) attendee.unwarned_at = start;
  }
}

// Whatever the other meetings do.
bool can_stay(const Instance& instance, const Meeting& meeting, Slot start) {
  const auto can_come = [&](const Attendee& one) {
    return one.unwarned_at != start && open_value(instance, meeting, one, start) > 0;
  };
  const auto is_open = [&](RoomId room) {
    return rules_of(instance, room).is_open({meeting.span_at(start)}) &&
           places_in(instance, meeting, room) >= meeting.headcount();
  };
  return meeting.pinned.value_or(start) == start && has_quorum(meeting, can_come) &&
         can_fill_pools(meeting, can_come) && std::ranges::any_of(meeting.attendees, can_come) &&
         (meeting.rooms.empty() || std::ranges::any_of(meeting.rooms, is_open));
}

// Only its owner's agent can tell whether a calendar that is not here still has room for the meeting.
bool lacks_a_calendar(const Instance& instance, const Meeting& meeting) {
  return std::ranges::any_of(meeting.attendees, [&](const Attendee& attendee) {
    const std::optional<CalendarFile>& file = instance.people[attendee.person].calendar_file;
    return file && (file->missing || (instance.fetches_on_hosts && !file->addresses.empty()));
  });
}

}  // namespace

void close_starts_within_notice(Instance& instance, Knowledge knowledge) {
  const auto places = instance.previous ? instance.previous->by_id() : std::map<std::string, const Previous::Entry*>();
  std::map<InviteKey, const Invite*> sent;
  for (const Invite& invite : instance.sent()) {
    if (!invite.cancelled && !invite.attendees.empty()) sent[invite_key(invite)] = &invite;
  }
  for (Meeting& meeting : instance.meetings) {
    const Slot first_open = first_open_slot(instance, meeting);
    if (meeting.begun || first_open == 0) continue;
    std::optional<Slot> old = places.contains(meeting.id) ? places.at(meeting.id)->start : std::nullopt;
    if (old && (*old >= first_open || *old < 0 || instance.calendar.utc(*old) < instance.plan.now)) old.reset();
    if (old && sent.contains(invite_key(meeting)))
      spare_newcomers(instance, *sent[invite_key(meeting)], *old, knowledge, meeting);
    const bool stays = old && knowledge == Knowledge::whole && !lacks_a_calendar(instance, meeting) &&
                       can_stay(instance, meeting, *old);
    for (Attendee& attendee : meeting.attendees) {
      std::erase_if(attendee.offers, [&](const Offer& offer) {
        if (offer.start == old) return attendee.is_guest() && attendee.unwarned_at;
        return offer.start < first_open || (stays && !(meeting.drag && meeting.drag->to == offer.start));
      });
    }
  }
}

}  // namespace almanac
