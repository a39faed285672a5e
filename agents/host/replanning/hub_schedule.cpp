#include "agents/host/replanning/hub_schedule.hpp"

#include "common/problem/rules/owner_rules.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/lists.hpp"
#include "common/time/spacing.hpp"

namespace almanac {
namespace {

using OrderTerms = proto::SynchronizerShare::Order;

std::uint32_t earlier_of(const auto& order) { return order.earlier() + 1; }
std::uint32_t later_of(const auto& order) { return order.later() + 1; }
std::uint32_t other_than(std::uint32_t event, const OrderTerms& order) {
  return event == earlier_of(order) ? later_of(order) : earlier_of(order);
}
bool binds(const OrderTerms& order, std::uint32_t event) {
  return event == earlier_of(order) || event == later_of(order);
}
bool is_to_come(const proto::Pass::Occurrence& occurrence) { return occurrence.first() < occurrence.end(); }

void add_bound(std::uint32_t event, Slot earliest, Slot latest, proto::Step::Scope& scope) {
  proto::Step::Bound& bound = *scope.add_bounds();
  bound.set_event(event);
  bound.set_earliest(earliest);
  bound.set_latest(latest);
}

// Calls `step` on each order, again and again, until it says of none that it has changed something.
void until_stable(const proto::SynchronizerShare& share, const std::function<bool(const OrderTerms&)>& step) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const OrderTerms& order : share.order_terms()) has_changed = step(order) || has_changed;
  }
}

}  // namespace

HubSchedule::HubSchedule(const proto::NodeConfig& hub)
    : places(hub),
      hub_(&hub),
      calendar_(calendar_of(hub)),
      addresses_(address_map_of(hub.synchronizer())),
      previous_(hub) {
  std::map<std::uint32_t, InSeries> occurrences;
  for (const proto::Pass& pass : hub.passes()) {
    for (const proto::Pass::Entry& entry : pass.entries()) {
      for (int nth = 0; !entry.stands_in() && nth < entry.occurrences_size(); ++nth) {
        const std::uint32_t event = entry.occurrences(nth).event();
        if (recurrence_of(facts_of(event).series())) occurrences[event] = {&entry, nth};
      }
    }
  }
  occurrences_ = std::make_shared<const std::map<std::uint32_t, InSeries>>(std::move(occurrences));
}

Events HubSchedule::all() const {
  Events events;
  for (const MeetingId id : IdRange<MeetingId>{addresses_.meetings}) events.insert(AddressMap::address(id).value);
  return events;
}

bool HubSchedule::lacks_a_place(std::uint32_t event) const {
  return !places[event].has_start() && places[event].reason() != proto::NOT_DUE && !facts_of(event).has_held() &&
         !facts_of(event).has_waits_for() && !held_back.contains(event);
}

bool HubSchedule::has_moved(std::uint32_t event) const {
  return previous_[event].has_start() &&
         (!places[event].has_start() || places[event].start() != previous_[event].start());
}

bool HubSchedule::may_go_back(std::uint32_t event) const {
  return has_moved(event) && places[event].standing() == previous_[event].standing();
}

bool HubSchedule::orders_let_it_go_back(std::uint32_t event, const Events& others) const {
  return std::ranges::all_of(share().order_terms(), [&](const OrderTerms& order) {
    if (!binds(order, event) || others.contains(other_than(event, order))) return true;
    const HeldPlaces::Place& other = places[other_than(event, order)];
    if (!other.has_start()) return event == earlier_of(order);
    const auto [earliest, latest] = starts_left_by(order, event, other.start());
    return previous_[event].start() >= earliest && previous_[event].start() <= latest;
  });
}

bool HubSchedule::is_in_order_with_a_changed_one(std::uint32_t event) const {
  return std::ranges::any_of(share().order_terms(), [&](const OrderTerms& order) {
    const std::uint32_t other = other_than(event, order);
    return binds(order, event) && (has_moved(other) || places[other].has_start() != previous_[other].has_start());
  });
}

std::pair<Slot, Slot> HubSchedule::starts_left_by(const OrderTerms& order, std::uint32_t event, Slot fixed) const {
  const Gap gap = gap_of(order.gap());
  const Span other{fixed, fixed + facts_of(other_than(event, order)).length(),
                   event == earlier_of(order) ? OwnerRules::kLater : OwnerRules::kEarlier};
  return OwnerRules::of_order(calendar_, gap).starts_left_by(other, facts_of(event).length());
}

// Or must stay as if it had. A plan that is all past is scheduled as if it were not.
bool HubSchedule::has_begun(std::uint32_t event) const {
  const Seconds now = hub_->plan().now();
  const bool is_running =
      calendar_.dates && now < (hub_->plan().ends() != 0 ? hub_->plan().ends() : calendar_.utc(calendar_.slots()));
  return facts_of(event).has_begun() || held_back.contains(event) ||
         (is_running && places[event].has_start() && calendar_.utc(places[event].start()) < now);
}

std::optional<Slot> HubSchedule::standing_start(std::uint32_t event) const {
  if (!is_an_occurrence(event) || !places[event].has_standing()) return std::nullopt;
  const auto& [entry, position] = occurrences_->at(event);
  const proto::Pass::Occurrence& occurrence = entry->occurrences(position);
  const Cycle cycle(calendar_, recurrence_of(facts_of(event).series())->repeat);
  if (places[event].standing() >= cycle.positions()) return std::nullopt;
  const Slot start = cycle.slot_in(occurrence.period(), places[event].standing());
  return start >= occurrence.first() && start < occurrence.end() ? std::optional(start) : std::nullopt;
}

std::optional<Slot> HubSchedule::home_of(std::uint32_t event) const {
  if (has_begun(event)) return std::nullopt;
  return had_a_place(event) && places[event].standing() == previous_[event].standing() ? previous_[event].start()
                                                                                       : standing_start(event);
}

SlotRange HubSchedule::reach_of(std::uint32_t event) const {
  if (!standing_start(event)) return {0, calendar_.slots()};
  const InSeries& own = occurrences_->at(event);
  const auto start_of = [&](int nth) -> std::optional<Slot> {
    if (nth < 0 || nth >= own.entry->occurrences_size()) return std::nullopt;
    const HeldPlaces::Place& place = places[own.entry->occurrences(nth).event()];
    return place.has_start() ? std::optional(place.start()) : std::nullopt;
  };
  const Neighbours neighbours{own.entry->occurrences(own.position).period(), places[event].standing(),
                              start_of(own.position - 1), start_of(own.position + 1)};
  return reach_of_occurrence(calendar_, recurrence_of(facts_of(event).series())->repeat, neighbours,
                             facts_of(event).skips_if_missed());
}

bool HubSchedule::is_out_of_reach(std::uint32_t event) const {
  const Slot start = places[event].start();
  return places[event].has_start() && !has_begun(event) && (!had_a_place(event) || has_moved(event)) &&
         reach_of(event).shared_with({start, start + 1}) == 0;
}

bool HubSchedule::was_due_soon(std::uint32_t event) const {
  const auto& sent = hub_->previous_schedule().meetings();
  const auto entry =
      std::ranges::find(sent, share().meetings(static_cast<int>(event - 1)), &proto::Previous::Entry::id);
  const Seconds notice = facts_of(event).has_notice() ? facts_of(event).notice() : hub_->plan().notice();
  return calendar_.dates && entry != sent.end() && entry->has_start() && calendar_.holds(entry->start(), 1) &&
         calendar_.utc(entry->start()) < hub_->plan().now() + notice;
}

bool HubSchedule::yields_to(std::uint32_t holder, std::uint32_t claimant) const {
  if (has_begun(holder) || (!places[holder].excused().empty() && !claim_of(claimant).is_pinned())) return false;
  if (!previous_[holder].has_start() || has_moved(holder)) return true;
  return !claim_of(holder).is_firm() &&
         (claim_of(claimant).is_pinned() || claim_of(claimant).rank() >= claim_of(holder).rank());
}

// A follower would lose its place without the claimant, so it yields whatever its priority.
Events HubSchedule::yielding_by_order(std::uint32_t claimant) const {
  Events found;
  for (const OrderTerms& order : share().order_terms()) {
    if (earlier_of(order) == claimant && !has_begun(later_of(order))) found.insert(later_of(order));
    if (later_of(order) == claimant && yields_to(earlier_of(order), claimant)) found.insert(earlier_of(order));
  }
  std::erase_if(found, [&](std::uint32_t event) { return !places[event].has_start(); });
  return found;
}

Events HubSchedule::with_their_chains(Events events) const {
  until_stable(share(), [&](const OrderTerms& order) {
    if (events.contains(earlier_of(order)) == events.contains(later_of(order))) return false;
    const std::uint32_t other = events.contains(earlier_of(order)) ? later_of(order) : earlier_of(order);
    return lacks_a_place(other) && events.insert(other).second;
  });
  return events;
}

Events HubSchedule::lone_followers() const {
  Events lone;
  until_stable(share(), [&](const OrderTerms& order) {
    const bool lacks_its_leader = !places[earlier_of(order)].has_start() || lone.contains(earlier_of(order));
    return lacks_its_leader && places[later_of(order)].has_start() && lone.insert(later_of(order)).second;
  });
  return lone;
}

bool HubSchedule::has_a_seat_for(const proto::Guest& guest) const {
  const HeldPlaces::Place& place = places[guest.event()];
  if (!is_in(guest.person(), place.absent()) || is_in(guest.person(), place.members())) return false;
  // Those who are excused keep their seats.
  const int empty_seats = place.absent_size() - (is_in(guest.person(), place.excused()) ? 0 : place.excused_size());
  const Claim& claim = claim_of(guest.event());
  const std::int64_t remote = claim.remote().contains(place.room()) ? claim.remote().at(place.room()) : 0;
  return place.room() == 0 || claim.attendees() - remote - empty_seats <
                                  share().capacities(static_cast<int>(addresses_.room(Address(place.room())).value));
}

bool HubSchedule::take_off(const proto::Guest& guest) {
  if (!places[guest.event()].has_start() || !addresses_.is_person(Address(guest.person()))) return true;
  HeldPlaces::Place& place = places.edit(guest.event());
  if (!is_in(guest.person(), place.absent())) place.add_absent(guest.person());
  if (guest.is_required() && !is_in(guest.person(), place.excused())) place.add_excused(guest.person());
  const Claim& claim = claim_of(guest.event());
  return !is_below_its_quorum(guest.event()) &&
         (!claim.only_guests() || std::cmp_less(place.absent_size(), claim.attendees()));
}

void HubSchedule::seat(const proto::Guest& guest) {
  HeldPlaces::Place& place = places.edit(guest.event());
  for (auto* people : {place.mutable_absent(), place.mutable_excused()})
    people->erase(std::remove(people->begin(), people->end(), guest.person()), people->end());
}

// As `SettledSeries::serves` judges it, except that only the occurrences without a place count as exceptions.
bool HubSchedule::needs_a_pass(const proto::Pass::Entry& entry, const Events& open) const {
  int due = 0;
  int lacking = 0;
  bool has_a_place = false;
  bool has_lost_one = false;
  for (const proto::Pass::Occurrence& occurrence : entry.occurrences()) {
    const std::uint32_t event = occurrence.event();
    const bool is_lacking = open.contains(event) && !places[event].has_start();
    due += is_lacking || (is_to_come(occurrence) && places[event].reason() != proto::NOT_DUE) ? 1 : 0;
    has_a_place = has_a_place || (is_to_come(occurrence) && places[event].has_start());
    has_lost_one = has_lost_one || (is_lacking && occurrence.was_sent());
    lacking += is_lacking && (places[event].is_open() || !places[event].has_standing()) ? 1 : 0;
  }
  return !entry.stands_in() && lacking > 0 &&
         (!places[entry.event()].has_standing() || (2 * lacking > due && (has_lost_one || !has_a_place)));
}

// Series that are in order with each other choose their standing times together.
void HubSchedule::add_open_series(Events& open, proto::Step::Scope& scope) const {
  Events entries;
  for (const proto::Pass& pass : hub_->passes()) {
    Events own;
    for (const proto::Pass::Entry& entry : pass.entries()) {
      if (needs_a_pass(entry, open)) own.insert(entry.event());
    }
    if (own.empty()) continue;
    scope.add_passes(pass.number());
    until_stable(share(), [&](const OrderTerms& order) {
      const auto speaks = [&](std::uint32_t event) {
        return entry_of(pass, event) != nullptr && !entry_of(pass, event)->stands_in();
      };
      return speaks(earlier_of(order)) && speaks(later_of(order)) &&
             own.contains(earlier_of(order)) != own.contains(later_of(order)) &&
             (own.insert(earlier_of(order)).second || own.insert(later_of(order)).second);
    });
    for (const std::uint32_t speaker : own) {
      entries.insert(*open.insert(speaker).first);
      for (const proto::Pass::Occurrence& occurrence : entry_of(pass, speaker)->occurrences()) {
        if (is_to_come(occurrence) && !has_begun(occurrence.event())) open.insert(occurrence.event());
      }
    }
  }
  for (const std::uint32_t event : open) {
    if (entries.contains(event) || (!entries.empty() && !facts_of(event).has_series())) scope.add_entries(event);
  }
}

void HubSchedule::add_bounds(const Events& open, proto::Step::Scope& scope) const {
  for (int nth = 0; nth < share().order_terms_size(); ++nth) {
    const OrderTerms& order = share().order_terms(nth);
    const bool leads = open.contains(earlier_of(order));
    if (leads == open.contains(later_of(order))) continue;
    const std::uint32_t other = leads ? later_of(order) : earlier_of(order);
    proto::Step::Bound& bound = *scope.add_bounds();
    bound.set_event(leads ? earlier_of(order) : later_of(order));
    bound.set_order(addresses_.address(OrderId(nth)).value);
    const bool may_have_a_place = leads || places[bound.event()].has_start();
    const auto [earliest, latest] = places[other].has_start()
                                        ? starts_left_by(order, bound.event(), places[other].start())
                                        : std::pair(0, may_have_a_place ? calendar_.slots() : -1);
    bound.set_earliest(earliest);
    bound.set_latest(latest);
  }
}

// An occurrence may stay where it was sent for, wherever that is.
void HubSchedule::add_reaches(const Events& open, proto::Step::Scope& scope) const {
  for (const std::uint32_t event : open) {
    if (!standing_start(event) || is_in(occurrences_->at(event).entry->event(), scope.entries())) continue;
    const SlotRange reach = reach_of(event);
    const Slot home = home_of(event).value_or(reach.first);
    add_bound(event, std::min(reach.first, home), std::max(reach.end - 1, home), scope);
  }
}

Events HubSchedule::without_waiting_followers(Events open) const {
  until_stable(share(), [&](const OrderTerms& order) {
    const bool waits = !places[earlier_of(order)].has_start() && !open.contains(earlier_of(order));
    return waits && !places[later_of(order)].has_start() && open.erase(later_of(order)) > 0;
  });
  return open;
}

proto::Step::Scope HubSchedule::scope_for(Events open) const {
  proto::Step::Scope scope;
  add_open_series(open = without_waiting_followers(std::move(open)), scope);
  add_bounds(open, scope);
  add_reaches(open, scope);
  scope.mutable_open()->Assign(open.begin(), open.end());
  return scope;
}

proto::Step::Scope HubSchedule::scope_without_passes(Events open) const {
  proto::Step::Scope scope;
  add_bounds(open = without_waiting_followers(std::move(open)), scope);
  add_reaches(open, scope);
  scope.mutable_open()->Assign(open.begin(), open.end());
  return scope;
}

proto::Step::Scope HubSchedule::scope_at(const std::map<std::uint32_t, Slot>& starts) const {
  Events open;
  for (const auto& entry : starts) open.insert(entry.first);
  proto::Step::Scope scope;
  add_bounds(open = without_waiting_followers(std::move(open)), scope);
  for (const std::uint32_t event : open) add_bound(event, starts.at(event), starts.at(event), scope);
  scope.mutable_open()->Assign(open.begin(), open.end());
  return scope;
}

Events HubSchedule::of_open_series(Events open) const {
  proto::Step::Scope scope;
  add_open_series(open, scope);
  return those_of(std::move(open), [&](std::uint32_t event) {
    return is_an_occurrence(event) && is_in(occurrences_->at(event).entry->event(), scope.entries());
  });
}

StandingTimes HubSchedule::settled_times(const proto::Step::Scope& scope) const {
  StandingTimes times;
  for (proto::Pass pass : hub_->passes()) {
    const auto outcome = [&](std::uint32_t speaker) {
      proto::Outcome settled;
      if (places[speaker].has_standing()) settled.set_start(places[speaker].standing());
      settled.set_room(entry_of(pass, speaker)->previous_room());
      *settled.mutable_members() = entry_of(pass, speaker)->previous_chosen();
      return settled;
    };
    for (proto::Pass::Entry& entry : *pass.mutable_entries()) {
      if (is_in(entry.event(), scope.entries())) entry.clear_occurrences();
    }
    times.merge(standing_times_of(pass, calendar_, outcome));
  }
  std::erase_if(times, [&](const auto& time) { return !std::ranges::binary_search(scope.open(), time.first); });
  return times;
}

}  // namespace almanac
