#include "launcher/inspect/explain/wish_costs.hpp"

#include <fmt/format.h>

#include "common/display/time_text.hpp"
#include "common/rules/discomfort.hpp"
#include "common/support/text.hpp"

namespace almanac {

WishCosts wish_costs(const Instance& instance, const Placements& placements, const Agendas& agendas, MeetingId id,
                     Slot start) {
  const Meeting& meeting = instance.meetings[id];
  const Placement& now = placements[id];
  WishCosts costs;
  std::multimap<Utility, PersonId, std::greater<>> losers;
  for (const Attendee& attendee : meeting.attendees) {
    if (now.start ? !now.includes(attendee.person) : attendee.optional) continue;
    const Agenda& agenda = agendas.of(attendee.person);
    const Utility dearer = added_discomfort(agenda, meeting.span_at(start), id.value) -
                           (now.start ? added_discomfort(agenda, meeting.span_at(*now.start), id.value) : 0);
    costs.dearer += dearer;
    if (dearer > 0) losers.emplace(dearer, attendee.person);
  }
  for (const auto& [dearer, person] : losers) {
    if (std::string harm = harm_to(instance, agendas, person, id, start); !harm.empty())
      costs.harms.push_back(std::move(harm));
  }
  return costs;
}

std::string harm_to(const Instance& instance, const Agendas& agendas, PersonId person, MeetingId id, Slot start) {
  const Comfort& comfort = instance.people[person].days.comfort;
  const std::string name = printable(instance.people[person].id);
  const auto time = [&](Slot slots) { return duration_text(instance.calendar.duration(slots)); };
  std::pair<Utility, std::string> worst;
  for (const auto& [day, before, after, run] :
       changes_by(agendas.of(person), instance.meetings[id].span_at(start), id.value)) {
    const Utility slots = after.taken - before.taken;
    // Of the load, only what comes of the day being fuller than an empty one counts here.
    worst = std::max<std::pair<Utility, std::string>>(
        {worst,
         {comfort.run.cost * (after.overrun - before.overrun), fmt::format("give {} {} in a row", name, time(run))},
         {comfort.lunch.cost * (after.lunches_missed - before.lunches_missed), fmt::format("leave {} no lunch", name)},
         {comfort.wait * (after.waiting - before.waiting), fmt::format("make {} wait {}", name, time(after.waiting))},
         {before.taken == 0 ? comfort.visit : 0, fmt::format("bring {} in for it alone", name)},
         {comfort.focus.cost * (after.fragments - before.fragments),
          fmt::format("cut {}'s free time into short pieces", name)},
         {comfort.load * 2 * slots * before.taken, fmt::format("take {}'s day to {}", name, time(after.taken))}});
  }
  return worst.first > 0 ? worst.second : "";
}

}  // namespace almanac
