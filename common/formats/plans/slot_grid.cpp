#include "common/formats/plans/slot_grid.hpp"

#include <fmt/format.h>

#include <array>
#include <set>

#include "common/time/intervals.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

using PhaseCounts = std::map<Seconds, Seconds>;

Seconds count_at(const PhaseCounts& counts, Seconds phase) { return counts.contains(phase) ? counts.at(phase) : 0; }

// The stretches of the attendees' hours, from the beginning of the dates, and how many people have each.
std::map<Interval, Seconds> hours_in_zone(const Plan& plan, const Zone& zone, const Interval& dates) {
  std::set<PersonId> attendees;
  for (const Meeting& meeting : plan.instance.meetings) {
    for (const Attendee& attendee : meeting.attendees) attendees.insert(attendee.person);
  }
  const auto is_elsewhere = [&](PersonId person) {
    return plan.members[person].zone.offset_at(dates.begins) != zone.offset_at(dates.begins);
  };
  if (!std::ranges::all_of(attendees, is_elsewhere)) std::erase_if(attendees, is_elsewhere);
  std::map<Interval, Seconds> stretches;
  for (const PersonId person : attendees) {
    const Plan::Member& member = plan.members[person];
    for (const Interval& hours : intersection(intervals_of(member.hours, member.zone, dates), std::array{dates}))
      ++stretches[{hours.begins - dates.begins, hours.ends - dates.begins}];
  }
  return stretches;
}

std::vector<Interval> anyones_hours(const Plan& plan, const Interval& dates) {
  std::vector<Interval> open;
  for (const Plan::Member& member : plan.members) {
    std::ranges::copy(intervals_of(member.hours, member.zone, dates), std::back_inserter(open));
    open = merged(std::move(open));
  }
  return intersection(open, std::array{dates});
}

// How long after the beginning of the dates the first slot begins.
Seconds best_phase(const Plan& plan, const Zone& zone, const Interval& dates, std::span<const Seconds> earlier_starts) {
  const Seconds slot = plan.instance.calendar.duration(1);
  PhaseCounts pins;
  PhaseCounts earlier;
  PhaseCounts openings;
  std::map<Interval, Seconds> shapes;  // Of the stretches, each moved to begin within the first slot.
  for (const Plan::Request& request : plan.requests) {
    if (request.pinned) ++pins[(*request.pinned - dates.begins) % slot];
  }
  for (const Meeting& meeting : plan.instance.meetings) {
    if (meeting.series && meeting.series->standing) ++pins[meeting.series->standing->clock % slot];
  }
  // A start that is now outside everyone's hours cannot be kept anyway.
  const std::vector<Interval> open = earlier_starts.empty() ? std::vector<Interval>() : anyones_hours(plan, dates);
  for (const Seconds start : earlier_starts) {
    const auto hours = std::ranges::upper_bound(open, start, {}, &Interval::ends);
    if (hours != open.end() && hours->begins <= start) ++earlier[(start - dates.begins) % slot];
  }
  for (const auto& [hours, people] : hours_in_zone(plan, zone, dates)) {
    openings[hours.begins % slot] += people;
    shapes[{hours.begins % slot, hours.ends - floor_to(hours.begins, slot)}] += people;
  }
  const auto merit = [&](Seconds phase) {
    Seconds slots = 0;
    for (const auto& [hours, count] : shapes)
      slots += count * std::max<Seconds>(0, (hours.ends - phase - (phase < hours.begins ? slot : 0)) / slot);
    // Where slots divide an hour, people's own events are likely to lie on the grid that counts from midnight.
    return std::tuple(count_at(pins, phase), count_at(earlier, phase), slots,
                      kHour % slot == 0 ? 0 : count_at(openings, phase), -phase);
  };
  Seconds best = 0;
  for (const PhaseCounts* candidates : {&earlier, &openings}) {
    for (const auto& entry : *candidates)
      best = std::max(best, entry.first, [&](Seconds a, Seconds b) { return merit(a) < merit(b); });
  }
  return best;
}

}  // namespace

void lay_grid(Plan& plan, const Zone& zone, const Interval& dates, std::span<const Seconds> earlier_starts,
              Problems& problems) {
  Calendar& calendar = plan.instance.calendar;
  calendar.dates = zone.dates_from(dates.begins + best_phase(plan, zone, dates, earlier_starts), calendar);
  if (dates.ends != calendar.utc(calendar.slots())) plan.instance.plan.ends = dates.ends;
  for (const MeetingId id : plan.requests.ids()) {
    const Plan::Request& request = plan.requests[id];
    if (!request.pinned) continue;
    const Slot slot = calendar.touched_by({*request.pinned, *request.pinned}).first;
    plan.instance.meetings[id].pinned = slot;
    if (calendar.utc(slot) == *request.pinned) continue;
    problems.add(request.pinned_at,
                 fmt::format("pin it to a time at which a slot begins, such as {} or {}, or use a finer `slot`.",
                             clock_text(calendar, slot), clock_text(calendar, slot + 1)));
  }
}

}  // namespace almanac
