#include <algorithm>
#include <array>

#include "common/compile/layout/draft.hpp"
#include "common/compile/layout/slot_preferences.hpp"
#include "common/compile/layout/workdays.hpp"
#include "common/compile/steering.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

std::vector<Slot> closed_slots(const Hours& open_hours, const Zone& zone, const Calendar& calendar) {
  std::vector<Slot> closed;
  Slot slot = 0;
  for (const Interval& hours : intervals_of(open_hours, zone, {calendar.utc(0), calendar.utc(calendar.slots())})) {
    const SlotRange open = calendar.inside(hours);
    for (; slot < open.first; ++slot) closed.push_back(slot);
    slot = std::max(slot, open.end);
  }
  for (; slot < calendar.slots(); ++slot) closed.push_back(slot);
  return closed;
}

std::vector<Slot> closed_slots(const SlotPreferences& liking, const Calendar& calendar) {
  std::vector<Slot> closed;
  for (Slot slot = 0; slot < calendar.slots(); ++slot) {
    if (liking.of(slot, 1) == 0) closed.push_back(slot);
  }
  return closed;
}

}  // namespace

Instance with_offers(Draft draft) {
  Instance& instance = draft.instance;
  const Calendar& calendar = instance.calendar;
  IdVector<PersonId, std::vector<std::pair<MeetingId, Attendee*>>> attendances(instance.people.size());
  for (const MeetingId id : instance.meetings.ids()) {
    for (Attendee& attendee : instance.meetings[id].attendees) attendances[attendee.person].emplace_back(id, &attendee);
  }
  for (const PersonId person : instance.people.ids()) {
    const Habits& habits = draft.habits[person];
    if (attendances[person].empty()) continue;
    const Interval dates = instance.plan.period(calendar);
    instance.people[person].hours = intersection(intervals_of(habits.hours, habits.zone, dates), std::array{dates});
    if (!instance.people[person].zone.empty())
      instance.people[person].offsets = habits.zone.dates_from(calendar.utc(0), calendar)->offsets;
    const SlotPreferences liking(habits, calendar);
    instance.people[person].avoided = liking.avoided();
    instance.people[person].days = working_days_of(habits, calendar);
    if (std::ranges::any_of(attendances[person], [](const auto& attendance) { return attendance.second->pools != 0; }))
      instance.people[person].days.comfort.chosen = weight_of_chosen_time(habits, calendar);
    instance.people[person].off_hours = closed_slots(liking, calendar);
    for (const auto& [id, attendee] : attendances[person]) {
      const Meeting& meeting = instance.meetings[id];
      const Draft::Dates& own = draft.meeting_dates[id];

      for (Slot start = 0; calendar.holds(start, meeting.length); ++start) {
        const Interval time = meeting.time_at(start, calendar);
        if (time.begins < own.window.begins || time.ends > own.window.ends ||
            (meeting.hours && !contains(*meeting.hours, time)))
          continue;
        if (const std::optional<Offer> offer = liking.offer_for(meeting, start)) attendee->offers.push_back(*offer);
      }
    }
  }
  for (const RoomId id : instance.rooms.ids()) {
    const Team::Room& room = draft.team.rooms[id.value];
    if (room.hours) instance.rooms[id].busy = closed_slots(*room.hours, room.zone.value_or(draft.team.zone), calendar);
  }
  set_bonuses_by_priority(instance);
  return std::move(instance);
}

}  // namespace almanac
