#include "common/compile/series_zones.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "common/compile/series.hpp"
#include "common/model/occurrences.hpp"
#include "common/problem/orders.hpp"
#include "common/support/lists.hpp"
#include "common/time/zones/zone.hpp"

namespace almanac {
namespace {

void move_to_zone(Meeting& row, const std::string& zone) {
  Repeat& repeat = row.series->repeat;
  if (zone != repeat.zone && row.weekdays_in_the_plans_zone != 0) repeat.weekdays = row.weekdays_in_the_plans_zone;
  repeat.zone = zone;
}

// What a clock in `zone` shows, around that moment, at a series' standing time. It may lie outside the day.
Seconds standing_clock_of(const Recurrence& series, const std::string& zone, Seconds moment, const Calendar& calendar) {
  const auto offset_of = [&](const std::string& name) {
    return Zone::named(name.empty() ? calendar.dates->zone : name).value_or(Zone()).offset_at(moment);
  };
  return series.standing->clock + offset_of(zone) - offset_of(series.repeat.zone);
}

// The standing time stays what it is now, as read on the other clock. That is done as if the series were pinned to it,
// so that the dates on which the two clocks disagree follow.
void carry_standing_time_over(const Recurrence& before, const Instance& instance, Recurrence& series) {
  if (series.standing || !before.standing || before.repeat.zone == series.repeat.zone) return;
  const Seconds now = std::max(instance.plan.now, instance.calendar.utc(0));
  const Seconds clock = standing_clock_of(before, series.repeat.zone, now, instance.calendar);
  if (clock >= 0 && clock < kDay) series.standing = {before.standing->cycle_day, clock};
}

}  // namespace

bool keeps_to_the_slots(const Calendar& calendar) {
  return std::ranges::all_of(calendar.dates->offsets, [&](const Dates::Offset& offset) {
    return (offset.seconds - calendar.dates->offsets.front().seconds) % calendar.duration(1) == 0;
  });
}

void choose_zones_of_series(Instance& instance) {
  const std::map<std::string, Recurrence> before = previous_series(instance);
  add_clocks_of_series(instance);
  std::set<MeetingId> undecided;
  for (const MeetingId id : instance.meetings.ids()) {
    Meeting& row = instance.meetings[id];
    if (!stands_for_a_series(row)) continue;
    const auto old = before.find(row.series->id);
    if (!row.may_keep_its_clock) {
      if (old != before.end()) carry_standing_time_over(old->second, instance, *row.series);
    } else if (old != before.end() && old->second.standing) {
      move_to_zone(row, old->second.repeat.zone);
    } else {
      if (!keeps_to_the_slots(instance.calendar.in_zone(row.series->repeat.zone))) move_to_zone(row, "");
      undecided.insert(id);
    }
  }
  const Orders orders(instance);
  for (const MeetingId id : orders.earlier_first()) {
    for (const OrderId order : undecided.contains(id) ? orders.of(id) : std::span<const OrderId>()) {
      const MeetingId other = instance.orders[order].other_than(id);
      if (instance.meetings[other].series && !undecided.contains(other))
        move_to_zone(instance.meetings[id], instance.meetings[other].series->repeat.zone);
    }
    undecided.erase(id);
  }
  add_clocks_of_series(instance);
}

std::optional<StandingTime> previous_standing_of(const Recurrence& occurrence, const Recurrence& before,
                                                 const Calendar& calendar) {
  if (!before.standing || before.repeat.zone == occurrence.repeat.zone) return before.standing;
  const Seconds noon = occurrence.repeat.day_in(*occurrence.period, before.standing->cycle_day) * kDay + kDay / 2;
  const Seconds clock = standing_clock_of(before, occurrence.repeat.zone, noon, calendar);
  return StandingTime{before.standing->cycle_day, clock - floor_to(clock, kDay)};
}

void add_clocks_of_series(Instance& instance) {
  Calendar& calendar = instance.calendar;
  for (const Meeting& meeting : instance.meetings) {
    if (!meeting.series || meeting.series->repeat.zone.empty() ||
        is_in(meeting.series->repeat.zone, calendar.dates->other_zones, &Dates::zone))
      continue;
    const std::optional<Zone> zone = Zone::named(meeting.series->repeat.zone);
    if (!zone) continue;
    Dates dates = *calendar.dates;
    dates.other_zones.emplace_back(*zone->dates_from(dates.origin, calendar)).zone = meeting.series->repeat.zone;
    calendar.dates = std::make_shared<const Dates>(std::move(dates));
  }
}

}  // namespace almanac
