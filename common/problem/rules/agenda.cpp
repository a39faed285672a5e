#include "common/problem/rules/agenda.hpp"

#include <tuple>

namespace almanac {

Obstacles Agenda::obstacles(const BookingRequest& request, std::uint32_t meeting) const {
  Obstacles found = rules_.obstacles(request);
  for_each_clash(request.span, [&](const Booking& booking) {
    if (booking.meeting != meeting)
      found.clashes.push_back({booking.meeting, rules_.kind_of_clash(request.span, booking.span)});
  });
  const auto longest_first = [](const Booking& booking) { return -booking.span.slots().size(); };
  for (const auto& [booking, limit] : surplus_for(request.span, meeting, longest_first).value_or(Surplus()))
    found.clashes.push_back({booking.meeting, limit});
  return found;
}

Slot Agenda::load_on(const SlotRange& day) const {
  Slot load = 0;
  for_each_within(day, [&](const Booking& booking) { load += day.shared_with(booking.span.slots()); });
  return load;
}

Slot Agenda::load_of(const Limit& limit) const {
  Slot load = 0;
  for (const SlotRange& day : limit.workdays) {
    const SlotRange counted{std::max(day.first, limit.slots.first), std::min(day.end, limit.slots.end)};
    for_each_within(counted, [&](const Booking& booking) { load += counted.shared_with(booking.span.slots()); });
  }
  return load;
}

bool Agenda::fits_its_days(const Span& span) const {
  return !rules_.has_limit() || !rules_.any_limit(span.slots(), [&](const Limit& limit) {
    return load_of(limit) + limit.share_of(span.slots()) > limit.allowance;
  });
}

bool Agenda::would_overfill(const Span& span, std::uint32_t meeting) const {
  return !surplus_for(span, meeting, [](const Booking& /*booking*/) { return std::nullopt; });
}

std::optional<Agenda::Surplus> Agenda::surplus_for(const Span& span, std::uint32_t meeting,
                                                   const RemovalCost& cost) const {
  Surplus going;
  const auto cannot_be_kept = [&](const Limit& limit) {
    const auto for_each_staying = [&](auto&& visit) {
      for_each_within(limit.slots, [&](const Booking& booking) {
        if (booking.meeting != meeting && !rules_.clash(span, booking.span) &&
            !is_in(booking.meeting, going, [](const auto& one) { return one.first.meeting; }))
          visit(booking, limit.share_of(booking.span.slots()));
      });
    };
    Slot excess = limit.share_of(span.slots()) - limit.allowance;
    for_each_staying([&](const Booking& /*booking*/, Slot share) { excess += share; });
    while (excess > 0) {
      // One that makes enough room by itself is preferred to several.
      std::optional<std::pair<bool, Utility>> least;
      const Booking* cheapest = nullptr;
      for_each_staying([&](const Booking& booking, Slot share) {
        const std::optional<Utility> price = share > 0 ? cost(booking) : std::nullopt;
        const std::pair rank(share < excess, price.value_or(0));
        if (price && (!least || rank < *least)) std::tie(least, cheapest) = std::pair(rank, &booking);
      });
      if (cheapest == nullptr) return true;
      going.emplace_back(*cheapest, limit.kind);
      excess -= limit.share_of(cheapest->span.slots());
    }
    return false;
  };
  return rules_.any_limit(span.slots(), cannot_be_kept) ? std::nullopt : std::optional(std::move(going));
}

std::optional<std::vector<Agenda::Booking>> Agenda::to_make_room(const Span& span, std::uint32_t meeting,
                                                                 const RemovalCost& cost) const {
  if (!rules_.has_limit()) return std::vector<Booking>();
  const std::optional<Surplus> surplus = surplus_for(span, meeting, cost);
  if (!surplus) return std::nullopt;
  return mapped(*surplus, [](const auto& one) { return one.first; });
}

}  // namespace almanac
