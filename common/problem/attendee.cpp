#include "common/problem/attendee.hpp"

namespace almanac {

Preference value_at(std::span<const Offer> offers, Slot start) {
  const auto found = std::ranges::lower_bound(offers, start, {}, &Offer::start);
  return found != offers.end() && found->start == start ? found->value : 0;
}

}  // namespace almanac
