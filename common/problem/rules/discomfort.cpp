#include "common/problem/rules/discomfort.hpp"

namespace almanac {

Utility discomfort_of(const Agenda& agenda) {
  const OwnerRules& rules = agenda.rules();
  Utility total = 0;
  for (const SlotRange& day :
       rules.days().has_wishes() ? std::span(rules.days().workdays) : std::span<const SlotRange>()) {
    std::vector<SlotRange> booked;
    agenda.for_each_within(day, [&](const Agenda::Booking& booking) { booked.push_back(booking.span.slots()); });
    if (!booked.empty()) total += Workday(day, rules.days().comfort, rules.busy()).discomfort(booked);
  }
  return total;
}

Utility added_discomfort(const Agenda& agenda, const Span& span, std::uint32_t meeting) {
  const OwnerRules& rules = agenda.rules();
  if (!rules.days().has_wishes()) return 0;
  Utility total = 0;
  for (const SlotRange& range : rules.days().touched_by(span.slots())) {
    std::vector<SlotRange> booked;
    agenda.for_each_within(range, [&](const Agenda::Booking& booking) {
      if (booking.meeting != meeting && !rules.clash(span, booking.span)) booked.push_back(booking.span.slots());
    });
    const Workday day(range, rules.days().comfort, rules.busy());
    total -= day.cost(day.shape(booked));
    insert_in_order(booked, span.slots());
    total += day.cost(day.shape(booked));
  }
  return total;
}

}  // namespace almanac
