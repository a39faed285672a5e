#include "common/model/timetable.hpp"

#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"
#include "common/time/cycle.hpp"

namespace almanac {

PersonMarks PersonMarks::of(const Person& person) {
  const auto digest = [](const std::string& text) { return text.empty() ? "" : digest_of(text); };
  return {person.id, digest(person.key), digest(lower_case(person.email))};
}

std::vector<std::string> Timetable::names(const std::vector<PersonId>& ids) const {
  return mapped(ids, [&](PersonId person) { return people[person].name; });
}

std::vector<const Timetable::Entry*> Timetable::by_start() const {
  std::vector<const Entry*> order;
  for (const Entry& entry : entries) {
    if (entry.is_due) order.push_back(&entry);
  }
  std::ranges::stable_sort(order, {}, [](const Entry* entry) { return entry->start.value_or(INT32_MAX); });
  return order;
}

std::vector<std::vector<const Timetable::Entry*>> Timetable::by_series() const {
  std::vector<std::vector<const Entry*>> all;
  std::map<std::string, std::size_t> numbers;
  for (const Entry& entry : entries) {
    if (!entry.meeting.series) continue;
    const auto [number, is_new] = numbers.try_emplace(entry.meeting.series->id, all.size());
    (is_new ? all.emplace_back() : all[number->second]).push_back(&entry);
  }
  for (std::vector<const Entry*>& series : all)
    std::ranges::stable_sort(series, {}, [](const Entry* entry) { return entry->meeting.series->period; });
  return all;
}

std::size_t Timetable::asked() const {
  return std::ranges::count_if(
      entries, [](const Entry& entry) { return entry.is_due && !entry.meeting.held && !entry.meeting.waits_for; });
}

void Timetable::set_standing_times(const IdVector<MeetingId, std::optional<Slot>>& positions) {
  for (const std::vector<const Entry*>& series : by_series()) {
    const Cycle cycle(calendar, series.front()->meeting.series->repeat);
    std::optional<Slot> standing;
    std::vector<Slot> taken;
    for (const Entry* entry : series) {
      const std::optional<Slot> stated = positions[MeetingId(entry - entries.data())];
      if (stated >= 0 && stated < cycle.positions()) standing = stated;
      if (const auto position = entry->start ? cycle.position_of(*entry->start) : std::nullopt)
        taken.push_back(*position);
    }
    if (!standing && !taken.empty()) standing = commonest(taken);
    for (const Entry* entry : series)
      entries[MeetingId(entry - entries.data())].meeting.series->standing =
          standing ? std::optional(cycle.time_at(*standing)) : std::nullopt;
  }
}

void Timetable::Entry::add(PersonId person, bool comes, bool is_guest, bool is_in_a_pool) {
  if (comes || !is_in_a_pool) (comes ? attendees : absent).push_back(person);
  if (comes || !(is_guest || is_in_a_pool)) named.push_back(person);
  if (comes && is_guest) optional.push_back(person);
  if (comes && is_in_a_pool) chosen.push_back(person);
}

Timetable timetable_of(const Instance& instance, const Placements& placements) {
  Timetable timetable{instance.calendar, instance.plan};
  for (const Person& person : instance.people) {
    timetable.people.push_back({person.id, person.email});
    timetable.roster.push_back(PersonMarks::of(person));
  }
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    const Placement& placement = placements[id];
    Timetable::Entry entry{
        .meeting = static_cast<const MeetingDescription&>(meeting),
        .location = instance.locations[meeting.location],
        .pinned = meeting.pinned,
        .begun = meeting.begun,
        .start = placement.start,
        .room = placement.room ? instance.rooms[*placement.room].id : "",
        .reason = placement.reason,
        .is_due = placement.is_due,
        .further_rooms = mapped(placement.further_rooms, [&](RoomId room) { return instance.rooms[room].id; })};
    for (const Attendee& attendee : meeting.attendees) {
      const bool comes = placement.start ? placement.includes(attendee.person) : attendee.pools == 0;
      entry.add(attendee.person, comes, attendee.is_guest(), attendee.pools != 0);
    }
    timetable.entries.push_back(std::move(entry));
  }
  timetable.set_standing_times(standing_positions(placements));
  return timetable;
}

}  // namespace almanac
