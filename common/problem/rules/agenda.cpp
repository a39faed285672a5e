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
  for (const Booking& booking : to_make_room(request.span, meeting, longest_first).value_or(std::vector<Booking>()))
    found.clashes.push_back({booking.meeting, Obstacles::Clash::Kind::full_day});
  return found;
}

Slot Agenda::load_on(const SlotRange& day) const {
  Slot load = 0;
  for_each_within(day, [&](const Booking& booking) { load += day.shared_with(booking.span.slots()); });
  return load;
}

bool Agenda::fits_its_days(const Span& span) const {
  return !rules_.has_limit() || std::ranges::all_of(rules_.days().touched_by(span.slots()), [&](const SlotRange& day) {
    return load_on(day) + day.shared_with(span.slots()) <= rules_.allowance(day);
  });
}

std::optional<std::vector<Agenda::Booking>> Agenda::to_make_room(const Span& span, std::uint32_t meeting,
                                                                 const RemovalCost& cost) const {
  std::vector<Booking> going;
  if (!rules_.has_limit()) return going;
  for (const SlotRange& day : rules_.days().touched_by(span.slots())) {
    const auto for_each_staying = [&](auto&& visit) {
      for_each_within(day, [&](const Booking& booking) {
        if (booking.meeting != meeting && !rules_.clash(span, booking.span) &&
            !is_in(booking.meeting, going, &Booking::meeting))
          visit(booking);
      });
    };
    Slot excess = day.shared_with(span.slots()) - rules_.allowance(day);
    for_each_staying([&](const Booking& booking) { excess += day.shared_with(booking.span.slots()); });
    while (excess > 0) {
      // One that makes enough room by itself is preferred to several.
      std::optional<std::pair<bool, Utility>> least;
      const Booking* cheapest = nullptr;
      for_each_staying([&](const Booking& booking) {
        const std::optional<Utility> price = cost(booking);
        const std::pair rank(day.shared_with(booking.span.slots()) < excess, price.value_or(0));
        if (price && (!least || rank < *least)) std::tie(least, cheapest) = std::pair(rank, &booking);
      });
      if (cheapest == nullptr) return std::nullopt;
      excess -= day.shared_with(going.emplace_back(*cheapest).span.slots());
    }
  }
  return going;
}

}  // namespace almanac
