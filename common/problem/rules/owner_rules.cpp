#include "common/problem/rules/owner_rules.hpp"

namespace almanac {

OwnerRules OwnerRules::of_room(const Calendar& calendar, std::span<const Slot> busy, int capacity,
                               const WorkingDays& days) {
  static const Travel no_travel;
  return {calendar, busy, no_travel, days, capacity};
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
  const std::optional<Obstacles::Clash::Kind> limit = busy ? std::nullopt : limit_broken_by(request.span);
  return {.outside_calendar = !is_in_calendar(request.span),
          .not_offered = !request.offered,
          .busy = busy,
          .too_small = request.headcount > capacity_,
          .too_near = !busy && is_too_near(request.span),
          .day_too_full = limit.has_value(),
          .broken_limit = limit.value_or(Obstacles::Clash::Kind::full_day)};
}

Obstacles::Clash::Kind OwnerRules::kind_of_clash(const Span& a, const Span& b) const {
  using Kind = Obstacles::Clash::Kind;
  if (overlap(a, b)) return Kind::overlap;
  if (excludes(a, b)) return Kind::chosen_twice;
  return travel_->between(a.location, b.location) > buffer_ ? Kind::travel : Kind::buffer;
}

// Meetings that have begun stay, whatever has filled the calendar around them.
Slot OwnerRules::allowance_of(const Limit& limit, Slot most) const {
  for (const SlotRange& day : limit.workdays) {
    most -= static_cast<Slot>(std::ranges::lower_bound(busy_, std::min(day.end, limit.slots.end)) -
                              std::ranges::lower_bound(busy_, std::max(day.first, limit.slots.first)));
  }
  Slot begun = 0;
  for (const SlotRange& meeting : days_->begun) begun += limit.share_of(meeting);
  return std::max(begun, most);
}

Slot OwnerRules::allowance(const SlotRange& day) const {
  return days_->max_per_day ? allowance_of({.slots = day, .workdays = {&day, 1}}, *days_->max_per_day) : day.size();
}

std::vector<Slot> OwnerRules::closed_slots() const {
  std::vector<Slot> closed;
  Slot next = 0;
  for (const Slot busy : busy_) {
    for (next = std::max(next, busy - buffer_); next < std::min(slots_, busy + buffer_ + 1); ++next) {
      if (ranges_touching(days_->begun, {next, next + 1}).empty()) closed.push_back(next);
    }
  }
  return closed;
}

bool OwnerRules::is_too_near(const Span& span) const {
  return is_busy({span.start - buffer_, span.end + buffer_}) && !std::ranges::binary_search(days_->begun, span.slots());
}

std::optional<Obstacles::Clash::Kind> OwnerRules::limit_broken_by(const Span& span) const {
  std::optional<Obstacles::Clash::Kind> broken;
  any_limit(span.slots(), [&](const Limit& limit) {
    if (limit.share_of(span.slots()) > limit.allowance) broken = limit.kind;
    return broken.has_value();
  });
  return broken;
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
