#include "common/formats/calendars/busy_time.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "common/formats/calendars/recurrence.hpp"
#include "common/formats/calendars/series.hpp"
#include "common/formats/ics_lines.hpp"
#include "common/model/intervals.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::optional<std::string> company_of(const Appointment& event) {
  if (!event.has_summary) return std::nullopt;
  const std::string description = ics_unescaped(event.description);
  return std::string(trimmed(std::string_view(description).substr(0, description.find('\n'))));
}

// The times of those events of one UID that their owner has declined.
std::vector<Interval> declined_time(const SeriesExpander::Events& events, SeriesExpander& expander) {
  std::vector<Interval> times;
  if (std::ranges::none_of(events, &Appointment::is_declined)) return times;
  std::deque<Appointment> inverted;
  for (const Appointment* event : events) inverted.emplace_back(*event).busy = event->is_declined;
  expander.add_times(grouped_by_uid(inverted).front(), times);
  const auto is_whole_series = [](const Appointment* event) {
    return event->is_declined && !event->replaces && !event->rules.empty();
  };
  if (!times.empty() && std::ranges::any_of(events, is_whole_series))
    times.push_back({std::ranges::min(times, {}, &Interval::begins).begins, Decline::kForGood});
  return times;
}

// RFC 7953, 4: within the time that it covers, a higher priority overrules all lower ones.
std::vector<Interval> unavailable_time(const std::deque<Availability>& availabilities, SeriesExpander& expander) {
  struct Level {
    std::vector<Interval> covered;
    std::vector<Interval> available;
  };
  std::map<int, Level> levels;  // Lowest first.
  for (const Availability& availability : availabilities) {
    std::vector<Interval> covered;
    std::vector<Interval> available;
    expander.add_times({&availability.cover}, covered);
    if (covered.empty()) continue;
    for (const auto& events : grouped_by_uid(availability.available)) expander.add_times(events, available);
    Level& level = levels[(10 - availability.priority) % 10];
    std::ranges::copy(covered, std::back_inserter(level.covered));
    std::ranges::copy(intersection(merged(available), merged(covered)), std::back_inserter(level.available));
  }
  std::vector<Interval> busy;
  for (const auto& [rank, level] : levels) {
    std::ranges::copy(level.covered, std::back_inserter(busy));
    busy = difference(merged(busy), merged(level.available));
  }
  return busy;
}

}  // namespace

CalendarContents read_contents(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                               const NoticeSink& notice) {
  const Appointments appointments = read_appointments(source, owner.zone, owner.address);
  for (const auto& entry : appointments.zones.by_id)
    entry.second.offset_at(window.ends);  // Asked first, or libical recomputes its table for each later year.
  SeriesExpander expander(source.name, appointments.zones, window, notice);
  CalendarContents contents{unavailable_time(appointments.availabilities, expander)};
  for (const auto& events : grouped_by_uid(appointments.all)) {
    const Appointment& event = **std::ranges::max_element(events, {}, &Appointment::version);
    const bool apart = event.uid.ends_with(kUidEnding) || owner.own_uids.contains(event.uid);
    if (apart) contents.seen.push_back({event.uid, company_of(event)});
    expander.add_times(events, apart ? contents.seen.back().busy : contents.busy);
    if (apart && contents.seen.back().busy.empty()) contents.seen.pop_back();
    for (const Interval& time : apart ? declined_time(events, expander) : std::vector<Interval>())
      contents.declined.push_back({event.uid, "", time});
  }
  return contents;
}

std::vector<Interval> busy_time(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                                const NoticeSink& notice) {
  return read_contents(source, owner, window, notice).all_busy([&](const SeenEvent& event) {
    return owner.own_uids.contains(event.uid);
  });
}

void CalendarContents::add(CalendarContents other) {
  busy.insert(busy.end(), other.busy.begin(), other.busy.end());
  std::ranges::move(other.seen, std::back_inserter(seen));
  std::ranges::move(other.declined, std::back_inserter(declined));
}

std::vector<Interval> CalendarContents::all_busy(const std::function<bool(const SeenEvent&)>& is_own) const {
  std::vector<Interval> all = busy;
  for (const SeenEvent& event : seen) {
    if (!is_own(event)) all.insert(all.end(), event.busy.begin(), event.busy.end());
  }
  return merged(std::move(all));
}

std::vector<Slot> CalendarContents::busy_slots(const Calendar& calendar,
                                               const std::function<bool(const SeenEvent&)>& is_own) const {
  std::vector<Slot> slots;
  for (const Interval& interval : all_busy(is_own)) {
    const auto [first, end] = calendar.touched_by(interval);
    for (Slot slot = std::max(first, slots.empty() ? 0 : slots.back() + 1); slot < end; ++slot) slots.push_back(slot);
  }
  return slots;
}

}  // namespace almanac
