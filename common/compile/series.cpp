#include "common/compile/series.hpp"

#include <set>

#include "common/compile/panels.hpp"
#include "common/compile/series_zones.hpp"
#include "common/compile/steering.hpp"
#include "common/explain/phrases.hpp"
#include "common/model/occurrences.hpp"
#include "common/problem/orders.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"
#include "common/time/cycle.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

std::vector<Day> periods_of(const Instance& instance, const Meeting& row) {
  const Calendar calendar = instance.calendar.in_zone(row.series->repeat.zone);
  const SlotRange slots = row.is_outside_the_plan() ? SlotRange() : calendar.inside(dates_of(instance, row));
  std::vector<Day> periods;
  for (Day day = day_of(calendar.wall_clock(slots.first));
       slots.size() > 0 && day <= day_of(calendar.wall_clock(slots.end - 1)); ++day) {
    const std::optional<Day> period = row.series->repeat.period_of(day);
    if (period && (periods.empty() || periods.back() != period)) periods.push_back(*period);
  }
  // An occurrence may have been moved into the plan's dates from a period that lies outside them.
  for (const auto& [day, time] : row.exceptions) {
    const bool is_inside = time >= calendar.utc(slots.first) && time < calendar.utc(slots.end);
    if (is_inside && !is_in(*row.series->repeat.period_of(day), periods))
      periods.push_back(*row.series->repeat.period_of(day));
  }
  std::ranges::sort(periods);
  if (!periods.empty()) return periods;
  Day before = day_of(calendar.wall_clock(0)) - 1;
  while (!row.series->repeat.period_of(before)) --before;
  return {*row.series->repeat.period_of(before)};
}

// Returns the starts that are left to the occurrence.
SlotRange make_an_exception(const Instance& instance, std::optional<Seconds> time, Meeting& occurrence) {
  const Calendar& calendar = instance.calendar;
  if (time >= calendar.utc(0) && time < instance.plan.period(calendar).ends) {
    occurrence.pinned = calendar.touched_by({*time, *time}).first;
    return {*occurrence.pinned, *occurrence.pinned + 1};
  }
  occurrence.ruled_out = time ? "its `except` moves it to a time outside the plan's dates" : "its `except` skips it";
  return {};
}

// `bare` is the row without its offers and hours.
Meeting occurrence_of(const Instance& instance, const Meeting& row, Meeting bare, Day period) {
  const Calendar& calendar = instance.calendar;
  bare.series->period = period;
  bare.id = bare.series->occurrence_id();
  SlotRange slots = slots_of_period(calendar, *bare.series);
  const auto exception = std::ranges::find(row.exceptions, period,
                                           [&](const auto& one) { return row.series->repeat.period_of(one.first); });
  if (exception != row.exceptions.end()) slots = make_an_exception(instance, exception->second, bare);
  const Interval dates =
      row.is_outside_the_plan() ? Interval{calendar.utc(0), calendar.utc(0)} : dates_of(instance, row);
  const Seconds begins = std::max(dates.begins, calendar.utc(slots.first));
  // It starts within its period, and may end after it.
  bare.within = {begins, slots.size() <= 0
                             ? begins
                             : std::max(begins, std::min(dates.ends, calendar.utc(slots.end + row.length - 1)))};
  if (row.hours) bare.hours = intersection(*row.hours, std::array{*bare.within});
  bare.prefers = intersection(row.prefers, std::array{*bare.within});
  bare.avoids = intersection(row.avoids, std::array{*bare.within});
  for (std::size_t nth = 0; nth < row.attendees.size(); ++nth) {
    const std::vector<Offer>& offers = row.attendees[nth].offers;
    bare.attendees[nth].offers.assign(std::ranges::lower_bound(offers, slots.first, {}, &Offer::start),
                                      std::ranges::lower_bound(offers, slots.end, {}, &Offer::start));
  }
  return bare;
}

// Counts a series' periods from another week or month. The time that it is pinned to stays on the same days.
void shift_periods(Recurrence& series, std::optional<int> phase) {
  Repeat& repeat = series.repeat;
  const Repeat stated = repeat;
  repeat.phase = phase;
  if (series.standing && stated.phase)
    series.standing->cycle_day = *repeat.cycle_day_of(stated.day_in(*stated.period_of(0), series.standing->cycle_day));
}

// Periods count from where they did before, whatever `earliest` or `pinned` now say. Those of a new series
// count from these keys, or as those of a series in order with it, or from its first day.
void set_phases(Instance& instance) {
  const std::map<std::string, Recurrence> before = previous_series(instance);
  const auto lacks_phase = [](const Meeting& meeting) {
    return meeting.series && meeting.series->repeat.needs_a_phase() && !meeting.series->repeat.phase;
  };
  for (Meeting& meeting : instance.meetings) {
    if (stands_for_a_series(meeting) && meeting.series->repeat.needs_a_phase() && before.contains(meeting.series->id))
      shift_periods(*meeting.series, before.at(meeting.series->id).repeat.phase);
  }
  const Orders orders(instance);
  std::vector<MeetingId> in_turn = orders.earlier_first();
  for (const MeetingId id : instance.meetings.ids()) in_turn.push_back(id);
  for (const MeetingId id : in_turn) {
    Meeting& meeting = instance.meetings[id];
    for (const OrderId order : orders.of(id)) {
      const Meeting& other = instance.meetings[instance.orders[order].other_than(id)];
      if (lacks_phase(meeting) && other.series) meeting.series->repeat.phase = other.series->repeat.phase;
    }
    if (!lacks_phase(meeting)) continue;
    const Slot first = instance.calendar.inside(dates_of(instance, meeting)).first;
    meeting.series->repeat = meeting.series->repeat.counted_from(
        day_of(instance.calendar.in_zone(meeting.series->repeat.zone).wall_clock(first)));
  }
}

}  // namespace

std::vector<FirstGap> expand_series(Instance& instance) {
  if (std::ranges::none_of(instance.meetings, stands_for_a_series)) return {};
  choose_zones_of_series(instance);
  set_phases(instance);
  IdVector<MeetingId, Meeting> rows = std::exchange(instance.meetings, {});
  std::set<std::string> ids;
  for (const Meeting& row : rows) ids.insert(row.id);
  IdVector<MeetingId, std::vector<MeetingId>> meetings_of(rows.size());
  for (const MeetingId number : rows.ids()) {
    Meeting row = std::move(rows[number]);
    if (!stands_for_a_series(row)) {
      meetings_of[number].emplace_back(instance.meetings.size());
      instance.meetings.push_back(std::move(row));
      continue;
    }
    Meeting bare = row;
    bare.hours.reset();
    bare.prefers = bare.avoids = {};
    bare.exceptions.clear();
    for (Attendee& attendee : bare.attendees) attendee.offers = std::vector<Offer>();
    for (const Day period : periods_of(instance, row)) {
      meetings_of[number].emplace_back(instance.meetings.size());
      const std::string& id = instance.meetings.emplace_back(occurrence_of(instance, row, bare, period)).id;
      if (ids.contains(id))
        throw InputError("{} is a meeting, and also an occurrence of {}. Rename one.", in_quotes(id),
                         in_quotes(row.id));
    }
    if (instance.meetings.size() > limits::kOccurrences + rows.size())
      throw InputError("with {}, the series have more than the limit of {} occurrences. Use fewer days.",
                       in_quotes(row.id), with_commas(limits::kOccurrences));
  }
  expand_panels(instance, meetings_of);
  std::vector<FirstGap> gaps = expand_orders(instance, meetings_of);
  // A `must` is to outweigh all occurrences together.
  if (std::ranges::all_of(instance.meetings, [](const Meeting& meeting) { return meeting.priority.has_value(); }))
    set_bonuses_by_priority(instance);
  return gaps;
}

std::map<std::string, Recurrence> previous_series(const Instance& instance) {
  if (!instance.previous) return {};
  std::map<std::string, Recurrence> found = instance.previous->inherited;
  for (const Previous::Identity& identity : instance.previous->identities) {
    if (identity.series) found[identity.series->id] = *identity.series;
  }
  return found;
}

}  // namespace almanac
