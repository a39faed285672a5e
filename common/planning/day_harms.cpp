#include "common/planning/day_harms.hpp"

#include <fmt/format.h>

#include <set>

#include "common/display/time_text.hpp"
#include "common/rules/workday.hpp"
#include "common/support/text.hpp"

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

// With what it costs. Only a figure that grows has a cost above 0.
std::pair<Utility, std::string> worst_of(const Comparison& day, const Person& person, const Calendar& calendar) {
  const auto& [before, after, run] = day;
  const Comfort& comfort = person.days.comfort;
  const std::string name = printable(person.id);
  const auto time = [&](Slot slots) { return duration_text(calendar.duration(slots)); };
  if (after.taken == 0) return {};
  // Of the load, only what comes of the day being fuller than an empty one counts here.
  return std::max<std::pair<Utility, std::string>>(
      {{comfort.run.cost * (after.overrun - before.overrun), fmt::format("give {} {} in a row", name, time(run))},
       {comfort.lunch.cost * (after.lunches_missed - before.lunches_missed), fmt::format("leave {} no lunch", name)},
       {comfort.wait * (after.waiting - before.waiting), fmt::format("make {} wait {}", name, time(after.waiting))},
       {before.taken == 0 ? comfort.visit : 0, fmt::format("bring {} in for it alone", name)},
       {comfort.focus.cost * (after.fragments - before.fragments),
        fmt::format("cut {}'s free time into short pieces", name)},
       {comfort.load * 2 * (after.taken - before.taken) * before.taken,
        fmt::format("take {}'s day to {}", name, time(after.taken))}});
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
  std::pair<Utility, std::string> worst;
  for (const SlotRange& range : days) {
    const Workday day(range, owner.days.comfort, owner.busy);
    const Comparison comparison = compare(day, agenda, id, moved);
    harm.dearer += day.cost(comparison.after) - day.cost(comparison.before);
    worst = std::max(worst, worst_of(comparison, owner, instance.calendar));
  }
  if (worst.first > 0) harm.text = worst.second;
  return harm;
}

}  // namespace almanac
