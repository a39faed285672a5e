#include "common/model/timetable.hpp"

namespace almanac {

std::vector<std::string> Timetable::names(const std::vector<PersonId>& ids) const {
  std::vector<std::string> found(ids.size());
  std::ranges::transform(ids, found.begin(), [&](PersonId person) { return people[person].name; });
  return found;
}

std::vector<const Timetable::Entry*> Timetable::by_start() const {
  std::vector<const Entry*> order;
  for (const Entry& entry : entries) order.push_back(&entry);
  std::ranges::stable_sort(order, {}, [](const Entry* entry) { return entry->start.value_or(INT32_MAX); });
  return order;
}

void Timetable::Entry::add(PersonId person, bool comes, bool is_guest, bool is_in_a_pool) {
  if (comes || is_guest) (comes ? attendees : absent).push_back(person);
  if (comes && is_guest) optional.push_back(person);
  if (comes && is_in_a_pool) chosen.push_back(person);
}

Timetable timetable_of(const Instance& instance, const Placements& placements) {
  Timetable timetable{instance.calendar, instance.plan};
  for (const Person& person : instance.people) timetable.people.push_back({person.id, person.email});
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    const Placement& placement = placements[id];
    Timetable::Entry entry{.meeting = static_cast<const MeetingDescription&>(meeting),
                           .location = instance.locations[meeting.location],
                           .pinned = meeting.pinned,
                           .begun = meeting.begun,
                           .start = placement.start,
                           .room = placement.room ? instance.rooms[*placement.room].id : "",
                           .reason = placement.reason};
    for (const Attendee& attendee : meeting.attendees) {
      const bool comes = placement.start ? placement.includes(attendee.person) : attendee.pools == 0;
      entry.add(attendee.person, comes, attendee.is_guest(), attendee.pools != 0);
    }
    timetable.entries.push_back(std::move(entry));
  }
  return timetable;
}

}  // namespace almanac
