#include "launcher/inspect/explain/wish_costs.hpp"

#include "common/explain/day_harms.hpp"
#include "common/explain/wording.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {

WishCosts wish_costs(const Instance& instance, const Placements& placements, const Alternatives& alternatives,
                     MeetingId id, Slot start) {
  const Meeting& meeting = instance.meetings[id];
  const Agendas& agendas = alternatives.agendas();
  const std::vector<PersonId> coming = alternatives.attendance_at(id, start).people;
  WishCosts costs;
  std::multimap<Utility, std::string, std::greater<>> harms;
  for (const Attendee& attendee : meeting.attendees) {
    const bool comes = placements[id].includes(attendee.person);
    const bool would_come = is_in(attendee.person, coming);
    if (!comes && !would_come) continue;
    const DayHarm harm =
        harm_to(instance, agendas, attendee.person, id, would_come ? std::optional(start) : std::nullopt);
    costs.dearer += harm.dearer;
    if (harm.dearer > 0 && harm.worst) harms.emplace(harm.dearer, printable(text_of(harm.worst, instance.calendar)));
    if (attendee.pools != 0 && comes != would_come)
      costs.dearer += instance.people[attendee.person].days.comfort.cost_of_choosing(
          agendas.chosen_time(attendee.person), would_come ? meeting.length : -meeting.length);
  }
  for (auto& [dearer, harm] : harms) costs.harms.push_back(std::move(harm));
  return costs;
}

}  // namespace almanac
