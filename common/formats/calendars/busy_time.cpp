#include "common/formats/calendars/busy_time.hpp"

#include <algorithm>

#include "common/formats/calendars/series.hpp"
#include "common/formats/invitations/ics_lines.hpp"
#include "common/record/volumes.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

std::optional<std::string> company_of(const Appointment& event) {
  if (!event.has_summary) return std::nullopt;
  const std::string description = ics_unescaped(event.description);
  return std::string(trimmed(std::string_view(description).substr(0, description.find('\n'))));
}

// The times that the events of one UID would take if those were busy of which `counts` is true.
std::vector<Interval> times_if(bool (*counts)(const Appointment&), const SeriesExpander::Events& events,
                               SeriesExpander& expander) {
  std::deque<Appointment> marked;
  for (const Appointment* event : events) marked.emplace_back(*event).busy = counts(*event) && event->has_start;
  std::vector<Interval> times;
  expander.add_times(grouped_by_uid(marked).front(), times);
  return times;
}

// The times of those events of one UID that their owner has declined.
std::vector<Interval> declined_time(const SeriesExpander::Events& events, SeriesExpander& expander) {
  if (std::ranges::none_of(events, &Appointment::is_declined)) return {};
  std::vector<Interval> times = times_if([](const Appointment& event) { return event.is_declined; }, events, expander);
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

// An event that is free need not be readable, so one that is not has no times.
std::vector<Interval> times_even_if_free(bool (*counts)(const Appointment&), const SeriesExpander::Events& events,
                                         SeriesExpander& expander) try {
  return times_if(counts, events, expander);
} catch (const InputError&) {
  return {};
}

void add_own(const std::string& uid, const Appointment& latest, const SeriesExpander::Events& events,
             SeriesExpander& expander, SeriesExpander& wide, CalendarContents& contents) {
  SeenEvent seen{uid, company_of(latest)};
  expander.add_times(events, seen.busy);
  const auto stands = [](const Appointment& event) { return !event.is_cancelled; };
  for (const Interval& time : times_even_if_free(stands, events, wide)) contents.shown.emplace(uid, time);
  contents.sequences[uid] = std::max(contents.sequences[uid], latest.version.first);
  if (!seen.busy.empty()) contents.seen.push_back(std::move(seen));
  for (const Interval& time : declined_time(events, expander)) contents.declined.push_back({uid, "", time});
}

void add_foreign(const SeriesExpander::Events& events, const std::set<Interval>& sent_times, SeriesExpander& expander,
                 CalendarContents& contents) {
  std::vector<Interval> times;
  expander.add_times(events, times);
  for (const Interval& time : times) {
    if (!sent_times.contains(time)) {
      contents.busy.push_back(time);
      continue;
    }
    contents.lookalikes.push_back({time, std::ranges::min(events, {}, [](const Appointment* event) {
                                           return event->replaces.has_value();
                                         })->title_hash});
  }
}

void tell_of_outlooks_reach(const std::string& name, Seconds now, const Interval& window, const NoticeSink& notice) {
  constexpr Seconds kPublishedByDefault = 92 * kDay;
  if (window.ends <= now + kPublishedByDefault) return;
  notice(
      fmt::format("{}: Outlook publishes only three months ahead by default, so time after about {} may look free "
                  "although it is not. End the plan sooner, or have the administrator publish more.",
                  name, date_text(now + kPublishedByDefault)));
}

}  // namespace

CalendarContents read_part(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                           const NoticeSink& notice) {
  const Appointments appointments = read_appointments(source, owner.zone, owner.address);
  for (const auto& entry : appointments.zones.by_id)
    entry.second.offset_at(window.ends);  // Asked first, or libical recomputes its table for each later year.
  SeriesExpander expander(source.name, appointments.zones, window, notice);
  CalendarContents contents{unavailable_time(appointments.availabilities, expander)};
  contents.has_busy_event =
      !appointments.availabilities.empty() || std::ranges::any_of(appointments.all, &Appointment::busy);
  SeriesExpander quiet(source.name, appointments.zones, window, ignore_notice);
  // A meeting that someone has dragged out of the window must not look deleted.
  SeriesExpander wide(source.name, appointments.zones, {window.begins - kShownBefore, window.ends + kShownAfter},
                      ignore_notice);
  const auto is_marked_free = [](const Appointment& event) { return !event.is_cancelled && !event.is_declined; };
  for (const auto& events : grouped_by_uid(appointments.all)) {
    const Appointment& latest = **std::ranges::max_element(events, {}, &Appointment::version);
    if (const std::string uid = without_volume(latest.uid); uid.ends_with(kUidEnding) || owner.own_uids.contains(uid)) {
      add_own(uid, latest, events, expander, wide, contents);
      continue;
    }
    add_foreign(events, owner.sent_times, expander, contents);
    if (!contents.has_busy_event && !contents.has_free_event)
      contents.has_free_event = !times_even_if_free(is_marked_free, events, quiet).empty();
  }
  if (appointments.is_from_exchange && owner.now) tell_of_outlooks_reach(source.name, *owner.now, window, notice);
  return contents;
}

CalendarContents read_contents(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                               const NoticeSink& notice) {
  CalendarContents contents = read_part(source, owner, window, notice);
  contents.tell_if_all_is_free(source.name, notice);
  return contents;
}

std::vector<Interval> days_with_events(const SourceText& source, const Zone& zone, const Interval& window) {
  const Appointments appointments = read_appointments(source, zone, "");
  SeriesExpander expander(source.name, appointments.zones, window, ignore_notice);
  const auto midnight_before = [&](Seconds utc) { return floor_to(utc + zone.offset_at(utc), kDay); };
  std::vector<Interval> days;
  for (const auto& events : grouped_by_uid(appointments.all)) {
    for (const Interval& time :
         times_if([](const Appointment& event) { return !event.is_cancelled; }, events, expander))
      days.push_back({midnight_before(time.begins), midnight_before(std::max(time.begins, time.ends - 1)) + kDay});
  }
  return merged(std::move(days));
}

std::vector<Interval> busy_time(const SourceText& source, const CalendarOwner& owner, const Interval& window,
                                const NoticeSink& notice) {
  return read_contents(source, owner, window, notice).all_busy([&](const SeenEvent& event) {
    return owner.own_uids.contains(event.uid);
  });
}

}  // namespace almanac
