#include "common/compile/clock_changes.hpp"

#include "common/time/zones/zone.hpp"

namespace almanac {

// The rule of a series can begin a period before its first invite, and end one after the calendar.
void set_clock_changes(Instance& instance) {
  const Calendar& calendar = instance.calendar;
  Seconds first = calendar.utc(0);
  bool has_series = instance.has_series();
  for (const Invite& invite : instance.sent()) {
    if (invite.series) first = std::min(first, invite.time.begins);
    has_series = has_series || invite.series;
  }
  const Interval years{first - 366 * kDay, calendar.utc(calendar.slots()) + 366 * kDay};
  const auto add_zone_of = [&](const std::optional<Recurrence>& series) {
    if (!series || series->repeat.zone.empty() || instance.plan.other_zones.contains(series->repeat.zone)) return;
    if (const std::optional<Zone> other = Zone::named(series->repeat.zone))
      instance.plan.other_zones[series->repeat.zone] = other->changes_within(years);
  };
  std::ranges::for_each(instance.meetings, add_zone_of, &Meeting::series);
  std::ranges::for_each(instance.sent(), add_zone_of, &Invite::series);
  const std::optional<Zone> zone = has_series ? Zone::named(calendar.dates->zone) : std::nullopt;
  const auto agrees = [&](const Dates::Offset& offset) {
    return zone->offset_at(calendar.utc(offset.from)) == offset.seconds;
  };
  if (zone && !calendar.dates->offsets.empty() && std::ranges::all_of(calendar.dates->offsets, agrees))
    instance.plan.clock_changes = zone->changes_within(years);
}

}  // namespace almanac
