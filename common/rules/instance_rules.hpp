#pragma once

#include "common/model/instance.hpp"
#include "common/rules/owner_rules.hpp"

namespace almanac {

// The rules of an instance's people and rooms, for code that has the whole instance. It must outlive them.

inline OwnerRules rules_of(const Instance& instance, PersonId person) {
  return OwnerRules::of_person(instance.calendar, instance.people[person].busy, instance.travel,
                               instance.people[person].days);
}

inline OwnerRules rules_of(const Instance& instance, RoomId room) {
  return OwnerRules::of_room(instance.calendar, instance.rooms[room].busy, instance.rooms[room].capacity);
}

inline BookingRequest request_to(const Attendee& attendee, const Meeting& meeting, Slot start) {
  return {meeting.span_at(start), value_at(attendee.offers, start) > 0};
}

// The attendee's preference for `start`, or 0 where it is closed to them.
inline Preference open_value(const Instance& instance, const Meeting& meeting, const Attendee& attendee, Slot start) {
  const Preference value = value_at(attendee.offers, start);
  return rules_of(instance, attendee.person).is_open({meeting.span_at(start), value > 0}) ? value : 0;
}

}  // namespace almanac
