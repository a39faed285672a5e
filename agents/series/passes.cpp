#include "agents/series/passes.hpp"

#include <set>

#include "common/problem/rules/candidates.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

proto::StandingTime standing_time_of(const proto::Pass::Occurrence& occurrence, const proto::Pass::Entry& entry,
                                     const proto::Outcome& outcome, const Calendar& calendar, const Repeat& repeat) {
  const Cycle cycle(calendar, repeat);
  proto::StandingTime standing;
  standing.set_is_due(occurrence.was_sent() || occurrence.first() < occurrence.end());
  // A series that got no standing time in this run does not lose the one that it had.
  if (!outcome.has_start() && !entry.has_previous()) return standing;
  standing.set_position(outcome.has_start() ? outcome.start() : entry.previous());
  standing.set_is_new(!entry.has_previous() || entry.previous() != standing.position());
  standing.set_room(outcome.room());
  for (const std::uint32_t member : outcome.members()) {
    if (!is_in(member, outcome.absent())) standing.add_chosen(member);
  }
  standing.mutable_chosen()->Add(outcome.further_rooms().begin(), outcome.further_rooms().end());
  const Slot start = cycle.slot_in(occurrence.period(), standing.position());
  const bool is_inside = start >= occurrence.first() && start < occurrence.end();
  standing.set_is_due(occurrence.was_sent() || is_inside);
  if (is_inside) standing.set_start(start);
  if (!is_inside || repeat.longest_period() <= 7) return standing;
  const SlotRange week = week_around(calendar.in_zone(repeat.zone), start);
  standing.set_week_first(week.first);
  standing.set_week_end(week.end);
  return standing;
}

}  // namespace

Cycle cycle_of(const proto::Pass& pass, const Calendar& calendar) {
  return {calendar, recurrence_of(pass.cycle())->repeat};
}

Calendar calendar_of(const proto::Pass& pass, const Calendar& calendar) { return cycle_of(pass, calendar).folded(); }

const proto::Pass::Entry* entry_of(const proto::Pass& pass, std::uint32_t event) {
  const auto found = std::ranges::lower_bound(pass.entries(), event, {}, &proto::Pass::Entry::event);
  return found != pass.entries().end() && found->event() == event ? &*found : nullptr;
}

proto::EventShare fold_event(proto::EventShare share, const proto::Pass& pass, const proto::Pass::Entry& entry,
                             const Calendar& calendar) {
  proto::EventShare folded;
  folded.set_address(share.address());
  folded.set_id(share.id());
  folded.set_length(share.length());
  folded.set_seed(derive_seed(share.seed(), "pass", std::to_string(pass.number())));
  folded.mutable_seats()->Swap(share.mutable_seats());
  for (const proto::EventShare::Party& party : share.parties()) {
    if (!is_order(static_cast<Role>(party.role())) || is_in(party.address(), entry.orders()))
      *folded.add_parties() = party;
  }
  if (!entry.orders().empty()) {
    folded.set_precedence(share.precedence());
    folded.set_lead_worth(share.lead_worth());
    const Cycle cycle = cycle_of(pass, calendar);
    std::set<Slot> dead_ends;
    for (const Slot start : share.dead_ends()) {
      if (const std::optional<Slot> position = calendar.holds(start, 1) ? cycle.position_of(start) : std::nullopt)
        dead_ends.insert(*position);
    }
    folded.mutable_dead_ends()->Assign(dead_ends.begin(), dead_ends.end());
  }
  folded.set_for_a_place(entry.for_a_place());
  folded.set_stated_bonus(entry.for_a_place());
  folded.set_for_an_exception(entry.for_an_exception());
  folded.set_occurrences(
      std::ranges::count_if(entry.occurrences(), [](const auto& one) { return one.first() < one.end(); }));
  if (!entry.has_previous()) return folded;
  folded.set_previous(entry.previous());
  if (entry.pinned()) folded.set_pinned(entry.previous());
  folded.set_for_staying(entry.for_a_place() / 2);
  folded.set_for_nearness(std::min(share.for_nearness(), entry.for_an_exception() / 8));
  folded.set_previous_room(entry.previous_room());
  *folded.mutable_previous_chosen() = entry.previous_chosen();
  return folded;
}

StandingTimes standing_times_of(const proto::Pass& pass, const Calendar& calendar,
                                const std::function<proto::Outcome(std::uint32_t event)>& outcome_of) {
  const Repeat repeat = recurrence_of(pass.cycle())->repeat;
  StandingTimes times;
  for (const proto::Pass::Entry& entry : pass.entries()) {
    if (entry.stands_in()) continue;
    const proto::Outcome outcome = outcome_of(entry.event());
    for (const proto::Pass::Occurrence& occurrence : entry.occurrences())
      times[occurrence.event()] = standing_time_of(occurrence, entry, outcome, calendar, repeat);
  }
  return times;
}

}  // namespace almanac
