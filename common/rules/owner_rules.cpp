#include "common/rules/owner_rules.hpp"

namespace almanac {

OwnerRules OwnerRules::of_room(const Calendar& calendar, std::span<const Slot> busy, int capacity) {
  static const Travel no_travel;
  return {calendar, busy, no_travel, capacity};
}

Obstacles OwnerRules::obstacles(const BookingRequest& request) const {
  return {.outside_calendar = !is_in_calendar(request.span),
          .not_offered = !request.offered,
          .busy = is_busy(request.span),
          .too_small = request.headcount > capacity_};
}

std::vector<Offer> OwnerRules::open_offers(std::span<const Offer> offers, Slot length) const {
  std::vector<Offer> open;
  open.reserve(offers.size());
  for (const Offer& offer : offers) {
    if (is_open({{offer.start, offer.start + length}, offer.value > 0})) open.push_back(offer);
  }
  return open;
}

}  // namespace almanac
