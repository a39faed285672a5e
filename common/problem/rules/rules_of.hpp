#pragma once

#include "common/problem/rules/owner_rules.hpp"

namespace almanac {

// The rules of people and rooms, for code that knows them all. `whole` is a Problem or an Instance, and must outlive
// the rules.

template <class Whole>
OwnerRules rules_of(const Whole& whole, PersonId person) {
  return OwnerRules::of_person(whole.calendar, whole.people[person].busy, whole.travel, whole.people[person].days);
}

template <class Whole>
OwnerRules rules_of(const Whole& whole, RoomId room) {
  return OwnerRules::of_room(whole.calendar, whole.rooms[room].busy, whole.rooms[room].capacity,
                             whole.rooms[room].days);
}

BookingRequest request_to(const Attendee& attendee, const auto& meeting, Slot start) {
  return {meeting.span_at(start), value_at(attendee.offers, start) > 0};
}

// The attendee's preference for `start`, or 0 where it is closed to them.
Preference open_value(const auto& whole, const auto& meeting, const Attendee& attendee, Slot start) {
  const Preference value = value_at(attendee.offers, start);
  return rules_of(whole, attendee.person).is_open({meeting.span_at(start), value > 0}) ? value : 0;
}

}  // namespace almanac
