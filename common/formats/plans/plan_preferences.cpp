#include <algorithm>
#include <array>

#include "common/compile/steering.hpp"
#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/plan_days.hpp"
#include "common/formats/plans/slot_preferences.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

std::vector<Slot> closed_slots(const Plan::Opening& opening, const Calendar& calendar) {
  std::vector<Slot> closed;
  Slot slot = 0;
  for (const Interval& hours :
       intervals_of(opening.hours, opening.zone, {calendar.utc(0), calendar.utc(calendar.slots())})) {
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

Instance instance_of(Plan plan) {
  Instance& instance = plan.instance;
  const Calendar& calendar = instance.calendar;
  IdVector<PersonId, std::vector<std::pair<MeetingId, Attendee*>>> attendances(instance.people.size());
  for (const MeetingId id : instance.meetings.ids()) {
    for (Attendee& attendee : instance.meetings[id].attendees) attendances[attendee.person].emplace_back(id, &attendee);
  }
  for (const PersonId person : instance.people.ids()) {
    const Plan::Member& member = plan.members[person];
    if (attendances[person].empty()) continue;
    const Interval dates = instance.plan.period(calendar);
    instance.people[person].hours = intersection(intervals_of(member.hours, member.zone, dates), std::array{dates});
    if (!instance.people[person].zone.empty())
      instance.people[person].offsets = member.zone.dates_from(calendar.utc(0), calendar)->offsets;
    const SlotPreferences liking(member, calendar);
    instance.people[person].avoided = liking.avoided();
    instance.people[person].days = working_days_of(member, calendar);
    if (std::ranges::any_of(attendances[person], [](const auto& attendance) { return attendance.second->pools != 0; }))
      instance.people[person].days.comfort.chosen = weight_of_chosen_time(member, calendar);
    instance.people[person].off_hours = closed_slots(liking, calendar);
    for (const auto& [id, attendee] : attendances[person]) {
      const Meeting& meeting = instance.meetings[id];
      const Plan::Request& request = plan.requests[id];

      for (Slot start = 0; calendar.holds(start, meeting.length); ++start) {
        const Interval time = meeting.time_at(start, calendar);
        if (time.begins < request.window.begins || time.ends > request.window.ends ||
            (meeting.hours && !contains(*meeting.hours, time)))
          continue;
        if (const std::optional<Offer> offer = liking.offer_for(meeting, start)) attendee->offers.push_back(*offer);
      }
    }
  }
  for (const auto& [room, opening] : plan.openings) instance.rooms[room].busy = closed_slots(opening, calendar);
  set_bonuses_by_priority(instance);
  return std::move(instance);
}

}  // namespace almanac
