#include "common/time/calendar.hpp"

namespace almanac {

Seconds Calendar::wall_clock(Slot slot) const {
  if (!dates) return utc(slot);
  const auto next = std::ranges::upper_bound(dates->offsets, slot, {}, &Dates::Offset::from);
  return utc(slot) + (next == dates->offsets.begin() ? 0 : (next - 1)->seconds);
}

SlotRange Calendar::inside(const Interval& interval) const {
  const Slot first = touched_by({interval.begins, interval.begins}).second;
  return {first, std::max(first, touched_by({interval.ends, interval.ends}).first)};
}

std::pair<Slot, Slot> Calendar::touched_by(const Interval& interval) const {
  const auto scaled = [&](Seconds time) { return std::clamp<Seconds>(time - utc(0), 0, days * kDay) * slots_per_day; };
  return {static_cast<Slot>(scaled(interval.begins) / kDay),
          static_cast<Slot>((scaled(interval.ends) + kDay - 1) / kDay)};
}

}  // namespace almanac
