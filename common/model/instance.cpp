#include "common/model/instance.hpp"

#include <algorithm>

namespace almanac {

Calendar calendar_for(const Person& person, const Calendar& calendar) {
  if (!calendar.dates || person.offsets.empty()) return calendar;
  return {calendar.days, calendar.slots_per_day,
          std::make_shared<const Dates>(Dates{calendar.dates->origin, person.zone, person.offsets})};
}

Preference value_at(std::span<const Offer> offers, Slot start) {
  const auto found = std::ranges::lower_bound(offers, start, {}, &Offer::start);
  return found != offers.end() && found->start == start ? found->value : 0;
}

}  // namespace almanac
