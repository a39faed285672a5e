#include "common/problem/rules/owner_rules.hpp"

namespace almanac {

OwnerRules OwnerRules::of_room(const Calendar& calendar, std::span<const Slot> busy, int capacity) {
  static const Travel no_travel;
  return {calendar, busy, no_travel, kAnyDays, capacity};
}

OwnerRules OwnerRules::of_order(const Calendar& calendar, const Gap& gap) {
  OwnerRules rules = of_room(calendar, {});
  rules.order_ = &gap;
  rules.reach_ = calendar.slots();
  return rules;
}

bool OwnerRules::breaks_order(const Span& a, const Span& b) const {
  return a.location != b.location && !order_->allows(a.location == kEarlier ? b.start - a.end : a.start - b.end);
}

std::pair<Slot, Slot> OwnerRules::starts_left_by(const Span& booked, Slot length) const {
  const Slot most = order_->most.value_or(slots_);
  if (booked.location == kEarlier) return {booked.end + order_->least, booked.end + most};
  return {booked.start - length - most, booked.start - length - order_->least};
}

Obstacles OwnerRules::obstacles(const BookingRequest& request) const {
  const bool busy = is_busy(request.span);
  return {.outside_calendar = !is_in_calendar(request.span),
          .not_offered = !request.offered,
          .busy = busy,
          .too_small = request.headcount > capacity_,
          .too_near = !busy && is_too_near(request.span),
          .day_too_full = !busy && has_limit_ && is_too_long(request.span)};
}

Obstacles::Clash::Kind OwnerRules::kind_of_clash(const Span& a, const Span& b) const {
  using Kind = Obstacles::Clash::Kind;
  if (overlap(a, b)) return Kind::overlap;
  return travel_->between(a.location, b.location) > buffer_ ? Kind::travel : Kind::buffer;
}

Slot OwnerRules::allowance(const SlotRange& day) const {
  const auto busy =
      static_cast<Slot>(std::ranges::lower_bound(busy_, day.end) - std::ranges::lower_bound(busy_, day.first));
  Slot begun = 0;
  for (const SlotRange& meeting : days_->begun) begun += meeting.shared_with(day);
  return std::max(begun, *days_->max_per_day - busy);
}

bool OwnerRules::is_too_near(const Span& span) const {
  return is_busy({span.start - buffer_, span.end + buffer_}) && !std::ranges::binary_search(days_->begun, span.slots());
}

bool OwnerRules::is_too_long(const Span& span) const {
  return std::ranges::any_of(days_->touched_by(span.slots()),
                             [&](const SlotRange& day) { return day.shared_with(span.slots()) > allowance(day); });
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
