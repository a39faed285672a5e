#include "common/compile/layout/draft.hpp"

#include <array>
#include <set>

#include "common/compile/series_zones.hpp"
#include "common/time/cycle.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

using PhaseCounts = std::map<Seconds, Seconds>;

Seconds count_at(const PhaseCounts& counts, Seconds phase) { return counts.contains(phase) ? counts.at(phase) : 0; }

// The stretches of the attendees' hours, from the beginning of the dates, and how many people have each.
std::map<Interval, Seconds> hours_in_zone(const Draft& draft, const Zone& zone, const Interval& dates) {
  std::set<PersonId> attendees;
  for (const Meeting& meeting : draft.instance.meetings) {
    for (const Attendee& attendee : meeting.attendees) attendees.insert(attendee.person);
  }
  const auto is_elsewhere = [&](PersonId person) {
    return draft.habits[person].zone.offset_at(dates.begins) != zone.offset_at(dates.begins);
  };
  if (!std::ranges::all_of(attendees, is_elsewhere)) std::erase_if(attendees, is_elsewhere);
  std::map<Interval, Seconds> stretches;
  for (const std::vector<PersonId>& group : draft.people_by_habits()) {
    const Habits& habits = draft.habits[group.front()];
    const auto people = std::ranges::count_if(group, [&](PersonId person) { return attendees.contains(person); });
    if (people == 0) continue;
    for (const Interval& hours : intersection(intervals_of(habits.hours, habits.zone, dates), std::array{dates}))
      stretches[{hours.begins - dates.begins, hours.ends - dates.begins}] += people;
  }
  return stretches;
}

std::vector<Interval> anyones_hours(const Draft& draft, const Interval& dates) {
  std::vector<Interval> open;
  for (const std::vector<PersonId>& group : draft.people_by_habits()) {
    const Habits& habits = draft.habits[group.front()];
    std::ranges::copy(intervals_of(habits.hours, habits.zone, dates), std::back_inserter(open));
    open = merged(std::move(open));
  }
  return intersection(open, std::array{dates});
}

// How long after the beginning of the dates the first slot begins.
Seconds best_phase(const Draft& draft, const Zone& zone, const Interval& dates,
                   std::span<const Seconds> earlier_starts) {
  const Seconds slot = draft.instance.calendar.duration(1);
  PhaseCounts pins;
  PhaseCounts earlier;
  PhaseCounts openings;
  std::map<Interval, Seconds> shapes;  // Of the stretches, each moved to begin within the first slot.
  for (const Draft::Dates& own : draft.meeting_dates) {
    if (own.pinned) ++pins[(*own.pinned - dates.begins) % slot];
  }
  for (const Meeting& meeting : draft.instance.meetings) {
    if (!meeting.series || !meeting.series->standing) continue;
    const Seconds ahead =
        Zone::named(meeting.series->repeat.zone).value_or(zone).offset_at(dates.begins) - zone.offset_at(dates.begins);
    ++pins[(meeting.series->standing->clock - ahead + 2 * kDay) % slot];
  }
  // A start that is now outside everyone's hours cannot be kept anyway.
  const std::vector<Interval> open = earlier_starts.empty() ? std::vector<Interval>() : anyones_hours(draft, dates);
  for (const Seconds start : earlier_starts) {
    const auto hours = std::ranges::upper_bound(open, start, {}, &Interval::ends);
    if (hours != open.end() && hours->begins <= start) ++earlier[(start - dates.begins) % slot];
  }
  for (const auto& [hours, people] : hours_in_zone(draft, zone, dates)) {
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

// A standing time must begin a slot on every day of the plan.
void check_series_fit_the_grid(Draft& draft) {
  const Calendar& calendar = draft.instance.calendar;
  add_clocks_of_series(draft.instance);
  for (const MeetingId id : draft.instance.meetings.ids()) {
    const std::optional<Recurrence>& series = draft.instance.meetings[id].series;
    if (!series) continue;
    // A series that cannot keep to its attendees' clock takes the plan's.
    const bool is_on_the_plans = draft.instance.meetings[id].may_keep_its_clock;
    if (!keeps_to_the_slots(is_on_the_plans ? calendar : calendar.in_zone(series->repeat.zone)))
      return draft.mistakes.add(Wrong::slots_shift_with_clock, path_of(id, "repeat"));
    const Cycle cycle(calendar, series->repeat);
    if (series->standing && cycle.time_at(cycle.position_of(*series->standing)) != series->standing)
      draft.mistakes.add(Wrong::series_pin_between_slots, path_of(id, "pinned"));
    const auto is_between_slots = [&](const auto& one) {
      return one.second && (*one.second - calendar.utc(0)) % calendar.duration(1) != 0;
    };
    if (std::ranges::any_of(draft.instance.meetings[id].exceptions, is_between_slots))
      draft.mistakes.add(Wrong::series_pin_between_slots, path_of(id, "except"));
  }
}

}  // namespace

void lay_grid(Draft& draft, const Occasion& occasion) {
  const Zone& zone = draft.team.zone;
  const Interval dates = draft.dates->window;
  Calendar& calendar = draft.instance.calendar;
  const Seconds ahead = occasion.grid.value_or(0) - dates.begins;
  const Seconds phase = occasion.grid ? ahead - floor_to(ahead, calendar.duration(1))
                                      : best_phase(draft, zone, dates, occasion.earlier_starts);
  calendar.dates = zone.dates_from(dates.begins + phase, calendar);
  if (dates.ends != calendar.utc(calendar.slots())) draft.instance.plan.ends = dates.ends;
  for (const MeetingId id : draft.meeting_dates.ids()) {
    const Draft::Dates& own = draft.meeting_dates[id];
    if (!own.pinned) continue;
    const Slot slot = calendar.touched_by({*own.pinned, *own.pinned}).first;
    draft.instance.meetings[id].pinned = slot;
    if (calendar.utc(slot) == *own.pinned) continue;
    draft.mistakes.add(Wrong::pin_between_slots, path_of(id, "pinned"), Reason::ClockTime{calendar.wall_clock(slot)},
                       Reason::ClockTime{calendar.wall_clock(slot + 1)});
  }
  check_series_fit_the_grid(draft);
}

}  // namespace almanac
