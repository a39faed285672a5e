#include "common/explain/day_harms.hpp"

#include <set>

#include "common/problem/rules/workday.hpp"

namespace almanac {
namespace {

// One workday as it is, and as it would be.
struct Comparison {
  DayShape before;
  DayShape after;
  Slot run = 0;  // Of the unbroken run that the meeting would be part of, if that is on this day.
};

Comparison compare(const Workday& day, const Agenda& agenda, MeetingId id, const std::optional<SlotRange>& moved) {
  std::vector<SlotRange> now;
  std::vector<SlotRange> then;
  agenda.for_each_within(day.range(), [&](const Agenda::Booking& booking) {
    now.push_back(booking.span.slots());
    if (booking.meeting != id.value) then.push_back(booking.span.slots());
  });
  const bool arrives = moved && moved->shared_with(day.range()) > 0;
  if (arrives) insert_in_order(then, *moved);
  return {day.shape(now), day.shape(then), arrives ? day.run_around(*moved, then).size() : 0};
}

using Harm = std::pair<Utility, Reason>;  // With what it costs. Only a figure that grows has a cost above 0.

Harm worst_of(const Comparison& day, const Person& person, const Calendar& calendar) {
  const auto& [before, after, run] = day;
  const Comfort& comfort = person.days.comfort;
  const auto time = [&](Slot slots) { return Reason::Length{calendar.duration(slots)}; };
  if (after.taken == 0) return {};
  // Of the load, only what comes of the day being fuller than an empty one counts here.
  const std::vector<Harm> harms{
      {comfort.run.cost * (after.overrun - before.overrun), because(Why::long_run, person.id, time(run))},
      {comfort.lunch.cost * (after.lunches_missed - before.lunches_missed), because(Why::no_lunch, person.id)},
      {comfort.wait * (after.waiting - before.waiting), because(Why::long_wait, person.id, time(after.waiting))},
      {before.taken == 0 ? comfort.visit : 0, because(Why::visit_for_one, person.id)},
      {comfort.focus.cost * (after.fragments - before.fragments), because(Why::fragments, person.id)},
      {comfort.load * 2 * (after.taken - before.taken) * before.taken,
       because(Why::long_day, person.id, time(after.taken))}};
  return *std::ranges::max_element(harms, {}, &Harm::first);
}

}  // namespace

DayHarm harm_to(const Instance& instance, const Agendas& agendas, PersonId person, MeetingId id,
                std::optional<Slot> start) {
  const Person& owner = instance.people[person];
  const Agenda& agenda = agendas.of(person);
  if (!owner.days.has_wishes()) return {};
  std::optional<SlotRange> moved;
  if (start) moved = instance.meetings[id].span_at(*start).slots();
  std::set<SlotRange> days;
  const auto note_days_of = [&](const SlotRange& slots) {
    for (const SlotRange& day : owner.days.touched_by(slots)) days.insert(day);
  };
  if (moved) note_days_of(*moved);
  const auto booking = std::ranges::find(agenda.bookings(), id.value, &Agenda::Booking::meeting);
  if (booking != agenda.bookings().end()) note_days_of(booking->span.slots());

  DayHarm harm;
  Harm worst;
  for (const SlotRange& range : days) {
    const Workday day(range, owner.days.comfort, owner.busy);
    const Comparison comparison = compare(day, agenda, id, moved);
    harm.dearer += day.cost(comparison.after) - day.cost(comparison.before);
    worst = std::ranges::max(worst, worst_of(comparison, owner, instance.calendar), {}, &Harm::first);
  }
  harm.worst = worst.second;
  return harm;
}

}  // namespace almanac
