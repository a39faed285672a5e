#include "agents/host/replanning/narrowing.hpp"

#include <numeric>
#include "agents/host/replanning/own_agenda.hpp"
#include "agents/representation/busy_slots.hpp"
#include "common/problem/quorum.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

template <class Item, class Predicate>
void keep_only(google::protobuf::RepeatedPtrField<Item>& items, const Predicate& stays) {
  items.erase(std::remove_if(items.begin(), items.end(), std::not_fn(stays)), items.end());
}

// See common/problem/panels.hpp.
void seat_the_inherited(const proto::Step::Choice& choice, proto::EventShare& event) {
  const unsigned pool = 1U << event.awaited_pool();
  int seats = 0;
  for (proto::EventShare::Party& party : *event.mutable_parties()) {
    const bool is_chosen = party.role() == proto::MEMBER && is_in(party.address(), choice.people());
    party.set_pools(is_chosen ? party.pools() | pool : party.pools() & ~pool);
    seats += is_chosen ? 1 : 0;
  }
  event.set_seats(static_cast<int>(event.awaited_pool()), seats);
  event.clear_awaited_pool();
}

void narrow_event(proto::EventShare& event, const proto::Step::Scope& scope) {
  if (scope.goes_back()) event.set_only_start(event.previous());
  for (const proto::Step::Choice& choice : scope.inherited()) {
    if (choice.event() == event.address() && event.has_awaited_pool()) seat_the_inherited(choice, event);
  }
  for (const proto::Step::Bound& bound : scope.bounds()) {
    const auto is_its_order = [&](const proto::EventShare::Party& party) {
      return party.address() == bound.order() && is_order(static_cast<Role>(party.role()));
    };
    if (bound.event() != event.address() || (bound.order() != 0 && std::ranges::none_of(event.parties(), is_its_order)))
      continue;
    keep_only(*event.mutable_parties(), std::not_fn(is_its_order));
    event.set_earliest(std::max(event.earliest(), bound.earliest()));
    event.set_latest(event.has_latest() ? std::min(event.latest(), bound.latest()) : bound.latest());
  }
}

// A room must have seats for those who come back.
void make_guests_of_the_dispensable(proto::EventShare& event) {
  if (!is_in(true, event.parties(), &proto::EventShare::Party::is_dispensable)) return;
  const auto required =
      static_cast<int>(std::ranges::count(event.parties(), proto::REQUIRED, &proto::EventShare::Party::role));
  const int headcount = std::accumulate(event.seats().begin(), event.seats().end(), required);
  for (proto::EventShare::Party& party : *event.mutable_parties()) {
    if (party.is_dispensable()) party.set_role(proto::OPTIONAL);
    if (party.capacity() < headcount) party.set_capacity(0);
  }
}

void make_guests_of_the_dispensable(proto::Sealing::Attendance& host) {
  for (const std::uint32_t person : host.dispensable()) {
    host.mutable_required()->erase(std::ranges::find(host.required(), person));
    host.add_others(person);
  }
  std::ranges::sort(*host.mutable_others());
  if (host.are_all_dispensable()) host.set_has_required(false);
}

// The hub's bounds are kept here too, so that a meeting is told of no other start.
void narrow_invitation(OwnAgenda::Invitation& invitation, const proto::OwnerShare& owner,
                       const proto::Step::Scope& scope, const proto::NodeConfig& config) {
  std::vector<Offer> offers = offers_of(invitation);
  const auto choice = std::ranges::find(scope.settled(), invitation.event(), &proto::Step::Choice::event);
  if (choice != scope.settled().end() && invitation.role() == proto::MEMBER && !owner.is_a_room() &&
      !is_in(owner.address(), choice->people()))
    offers.clear();
  if (invitation.has_unwarned_at() && !scope.waives_notice())
    std::erase_if(offers, [&](const Offer& offer) { return offer.start == invitation.unwarned_at(); });
  for (const proto::Step::Bound& bound : scope.bounds()) {
    if (bound.event() == invitation.event() && bound.order() == 0)
      std::erase_if(offers,
                    [&](const Offer& offer) { return offer.start < bound.earliest() || offer.start > bound.latest(); });
  }
  if (scope.is_for_a_quorum() && invitation.is_dispensable()) {
    const auto known = std::ranges::lower_bound(config.meetings(), invitation.event(), {}, &proto::KnownMeeting::event);
    for (Offer& offer : offers) offer.value = keen_preference(offer.value, known->attendees_size());
    invitation.set_role(proto::OPTIONAL);
  }
  set_offers(invitation, offers);
}

// `owner` has only its open invitations left.
void close_what_is_fixed(proto::OwnerShare& owner, const OwnAgenda& fixed, const Calendar& calendar) {
  for (OwnAgenda::Invitation& invitation : *owner.mutable_invitations()) {
    std::vector<Offer> offers = offers_of(invitation);
    std::erase_if(offers, [&](const Offer& offer) {
      return !fixed.agenda().is_free(OwnAgenda::span_of(invitation, offer.start));
    });
    set_offers(invitation, offers);
  }
  std::set<Slot> busy(owner.busy().begin(), owner.busy().end());
  for (const Agenda::Booking& booking : fixed.agenda().bookings()) {
    for (Slot slot = booking.span.start; slot < booking.span.end; ++slot) busy.insert(slot);
  }
  if (owner.days().chosen() > 0)
    owner.mutable_days()->set_chosen_before(
        std::min(limits::kSlots, owner.days().chosen_before() + fixed.chosen_time()));
  set_busy_slots(owner, calendar, {busy.begin(), busy.end()});
}

}  // namespace

proto::NodeConfig narrowed(const proto::NodeConfig& config, const HeldPlaces& places, const proto::Step::Scope& scope) {
  const Calendar calendar = calendar_of(config);
  const Events open(scope.open().begin(), scope.open().end());
  const Events entries(scope.entries().begin(), scope.entries().end());
  const auto is_open = [&](const OwnAgenda::Invitation& invitation) { return open.contains(invitation.event()); };
  const auto is_fixed = [&](const OwnAgenda::Invitation& invitation) {
    return !is_open(invitation) && (!scope.takes_guests() || OwnAgenda::is_needed(invitation));
  };
  proto::NodeConfig narrow = config;
  keep_only(*narrow.mutable_events(), [&](const proto::EventShare& event) { return open.contains(event.address()); });
  for (proto::EventShare& event : *narrow.mutable_events()) {
    narrow_event(event, scope);
    if (scope.is_for_a_quorum()) make_guests_of_the_dispensable(event);
  }
  for (int nth = 0; scope.is_for_a_quorum() && nth < narrow.sealing().meetings_size(); ++nth) {
    for (proto::Sealing::Attendance& host : *narrow.mutable_sealing()->mutable_meetings(nth)->mutable_hosts())
      make_guests_of_the_dispensable(host);
  }
  keep_only(*narrow.mutable_orders(),
            [&](const proto::OwnerShare& order) { return std::ranges::all_of(order.invitations(), is_open); });
  keep_only(*narrow.mutable_passes(), [&](const proto::Pass& pass) { return is_in(pass.number(), scope.passes()); });
  for (proto::Pass& pass : *narrow.mutable_passes()) {
    keep_only(*pass.mutable_entries(),
              [&](const proto::Pass::Entry& entry) { return entries.contains(entry.event()); });
    pass.set_number(std::ranges::find(scope.passes(), pass.number()) - scope.passes().begin() + 1);
  }
  narrow.clear_owners();
  for (const proto::OwnerShare& stated : config.owners()) {
    if (std::ranges::none_of(stated.invitations(), is_open)) continue;
    proto::OwnerShare& owner = *narrow.add_owners() = stated;
    keep_only(*owner.mutable_invitations(), is_open);
    for (OwnAgenda::Invitation& invitation : *owner.mutable_invitations())
      narrow_invitation(invitation, stated, scope, config);
    close_what_is_fixed(owner, OwnAgenda(stated, calendar, places, is_fixed), calendar);
  }
  return narrow;
}

}  // namespace almanac
