#include "agents/host/replanning/narrowing.hpp"

#include "agents/host/replanning/own_agenda.hpp"
#include "agents/representation/busy_slots.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

template <class Item, class Predicate>
void keep_only(google::protobuf::RepeatedPtrField<Item>& items, const Predicate& stays) {
  items.erase(std::remove_if(items.begin(), items.end(), std::not_fn(stays)), items.end());
}

void narrow_event(proto::EventShare& event, const proto::Step::Scope& scope) {
  if (scope.goes_back()) event.set_only_start(event.previous());
  for (const proto::Step::Bound& bound : scope.bounds()) {
    const auto is_its_order = [&](const proto::EventShare::Party& party) {
      return party.address() == bound.order() && is_order(static_cast<Role>(party.role()));
    };
    if (bound.event() != event.address() || std::ranges::none_of(event.parties(), is_its_order)) continue;
    keep_only(*event.mutable_parties(), std::not_fn(is_its_order));
    event.set_earliest(std::max(event.earliest(), bound.earliest()));
    event.set_latest(event.has_latest() ? std::min(event.latest(), bound.latest()) : bound.latest());
  }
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
  for (proto::EventShare& event : *narrow.mutable_events()) narrow_event(event, scope);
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
    close_what_is_fixed(owner, OwnAgenda(stated, calendar, places, is_fixed), calendar);
  }
  return narrow;
}

}  // namespace almanac
