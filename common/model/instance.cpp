#include "common/model/instance.hpp"

#include <algorithm>

namespace almanac {

bool touches(std::span<const Slot> busy, Slot start, Slot length) {
  const auto next = std::ranges::lower_bound(busy, start);
  return next != busy.end() && *next - start < length;
}

Preference value_at(std::span<const Offer> offers, Slot start) {
  const auto found = std::ranges::lower_bound(offers, start, {}, &Offer::start);
  return found != offers.end() && found->start == start ? found->value : 0;
}

std::vector<Offer> open_offers(std::span<const Offer> offers, Slot length, std::span<const Slot> busy,
                               const Calendar& calendar) {
  std::vector<Offer> open;
  open.reserve(offers.size());
  for (const Offer& offer : offers) {
    if (offer.value > 0 && calendar.holds(offer.start, length) && !touches(busy, offer.start, length)) {
      open.push_back(offer);
    }
  }
  return open;
}

Preference open_value(const Instance& instance, const Meeting& meeting, const Attendee& attendee, Slot start) {
  if (!instance.calendar.holds(start, meeting.length)) return 0;
  return touches(instance.people[attendee.person].busy, start, meeting.length) ? 0 : value_at(attendee.offers, start);
}

}  // namespace almanac
