#include <algorithm>
#include <array>

#include "common/compile/layout/draft.hpp"
#include "common/compile/layout/slot_preferences.hpp"
#include "common/compile/layout/workdays.hpp"
#include "common/compile/steering.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

// A room's buffer closes the slots beside its closed ones. So those are left out here, and it can be booked from when
// it opens.
std::vector<Slot> closed_slots(const Hours& open_hours, const Zone& zone, Slot buffer, const Calendar& calendar) {
  std::vector<Slot> closed;
  const auto close = [&](Slot first, Slot end) {
    const Slot margin = std::min(buffer, (end - first - 1) / 2);
    for (Slot slot = first > 0 ? first + margin : 0;
         first < end && slot < (end < calendar.slots() ? end - margin : end); ++slot)
      closed.push_back(slot);
  };
  Slot slot = 0;
  for (const Interval& hours : intervals_of(open_hours, zone, {calendar.utc(0), calendar.utc(calendar.slots())})) {
    const SlotRange open = calendar.inside(hours);
    close(slot, open.first);
    slot = std::max({slot, open.first, open.end});
  }
  close(slot, calendar.slots());
  return closed;
}

std::vector<Slot> closed_slots(const SlotPreferences& liking, const Calendar& calendar) {
  std::vector<Slot> closed;
  for (Slot slot = 0; slot < calendar.slots(); ++slot) {
    if (liking.of(slot, 1) == 0) closed.push_back(slot);
  }
  return closed;
}

void set_days(Instance& instance, const std::vector<PersonId>& people, const Habits& habits,
              const SlotPreferences& liking) {
  const Calendar& calendar = instance.calendar;
  const Interval dates = instance.plan.period(calendar);
  Person& first = instance.people[people.front()];
  first.hours = intersection(intervals_of(habits.hours, habits.zone, dates), std::array{dates});
  if (!first.zone.empty()) first.offsets = habits.zone.dates_from(calendar.utc(0), calendar)->offsets;
  first.avoided = liking.avoided();
  first.days = working_days_of(habits, calendar);
  first.off_hours = closed_slots(liking, calendar);
  const auto days_of = [](Person& one) {
    return std::tie(one.hours, one.offsets, one.avoided, one.days, one.off_hours);
  };
  for (const PersonId person : std::span(people).subspan(1)) days_of(instance.people[person]) = days_of(first);
}

// Those that the meeting's own dates and hours allow.
std::vector<Slot> starts_of(const Meeting& meeting, const Interval& dates, const Calendar& calendar,
                            const Abridgement& abridgement) {
  std::vector<Slot> starts;
  const auto add_if_allowed = [&](Slot start) {
    if (!calendar.holds(start, meeting.length) || (!starts.empty() && starts.back() == start)) return;
    const Interval time = meeting.time_at(start, calendar);
    if (time.begins >= dates.begins && time.ends <= dates.ends && (!meeting.hours || contains(*meeting.hours, time)))
      starts.push_back(start);
  };
  if (const auto only = abridgement.find(meeting.title); only != abridgement.end()) {
    for (const Seconds time : only->second) add_if_allowed(calendar.touched_by({time, time}).first);
  } else {
    for (Slot start = 0; start < calendar.slots(); ++start) add_if_allowed(start);
  }
  return starts;
}

}  // namespace

Instance with_offers(Draft draft, const Abridgement& abridgement) {
  Instance& instance = draft.instance;
  const Calendar& calendar = instance.calendar;
  IdVector<PersonId, std::vector<std::pair<MeetingId, Attendee*>>> attendances(instance.people.size());
  IdVector<MeetingId, std::vector<Slot>> starts;
  for (const MeetingId id : instance.meetings.ids()) {
    starts.push_back(starts_of(instance.meetings[id], draft.meeting_dates[id].window, calendar, abridgement));
    for (Attendee& attendee : instance.meetings[id].attendees) attendances[attendee.person].emplace_back(id, &attendee);
  }
  for (std::vector<PersonId> group : draft.people_by_habits()) {
    std::erase_if(group, [&](PersonId person) {
      return attendances[person].empty() && instance.people[person].notify != Notify::urgent;
    });
    if (group.empty()) continue;
    const Habits& habits = draft.habits[group.front()];
    const SlotPreferences liking(habits, calendar);
    set_days(instance, group, habits, liking);
    for (const PersonId person : group) {
      for (const auto& [id, attendee] : attendances[person]) {
        attendee->has_exceptions = !habits.hours.dated.empty();
        if (attendee->pools != 0) instance.people[person].days.comfort.chosen = weight_of_chosen_time(habits, calendar);
        for (const Slot start : starts[id]) {
          if (const std::optional<Offer> offer = liking.offer_for(instance.meetings[id], start))
            attendee->offers.push_back(*offer);
        }
      }
    }
  }
  for (const RoomId id : instance.rooms.ids()) {
    const Team::Room& room = draft.team.rooms[id.value];
    const Slot buffer = instance.rooms[id].days.buffer = slots_covering(calendar, room.buffer);
    if (room.hours) instance.rooms[id].busy = closed_slots(*room.hours, draft.team.zone_of(room), buffer, calendar);
  }
  set_bonuses_by_priority(instance);
  return std::move(instance);
}

}  // namespace almanac
