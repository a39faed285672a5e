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
      const bool comes = !placement.start || placement.includes(attendee.person);
      (comes ? entry.attendees : entry.absent).push_back(attendee.person);
      if (comes && attendee.optional) entry.optional.push_back(attendee.person);
    }
    timetable.entries.push_back(std::move(entry));
  }
  return timetable;
}

}  // namespace almanac
