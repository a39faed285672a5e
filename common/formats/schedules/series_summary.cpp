#include "common/formats/schedules/series_summary.hpp"

#include <fmt/format.h>

#include <tuple>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/series_text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

using Occurrences = std::vector<const Timetable::Entry*>;

std::string names_only_in(const Timetable& timetable, std::vector<PersonId> these,
                          const std::vector<PersonId>& but_not) {
  std::erase_if(these, [&](PersonId person) { return is_in(person, but_not); });
  return listed(timetable.names(these), 6);
}

// Empty if it is as usual.
std::string how_it_differs(const Timetable& timetable, const Timetable::Entry& entry, const Timetable::Entry& usual) {
  if (!entry.start) return "skipped: " + entry.reason;
  const Recurrence& series = *entry.meeting.series;
  std::vector<std::string> parts;
  if (!series.standing ||
      timetable.calendar.in_zone(series.repeat.zone).wall_clock(*entry.start) != series.standing_wall_clock())
    parts.push_back(fmt::format("moved to {}{}", moment_text(timetable.calendar, *entry.start),
                                entry.reason.empty() ? "" : ": " + entry.reason));
  // A hub knows only who is chosen and who is absent.
  const bool knows_attendees = !usual.attendees.empty();
  const std::string with = knows_attendees ? names_only_in(timetable, entry.attendees, usual.attendees)
                                           : names_only_in(timetable, entry.chosen, usual.chosen);
  const std::string without = knows_attendees ? names_only_in(timetable, usual.attendees, entry.attendees)
                                              : names_only_in(timetable, entry.absent, usual.absent);
  if (!with.empty()) parts.push_back("with " + with);
  if (!without.empty()) parts.push_back("without " + without);
  if (entry.rooms_text() != usual.rooms_text() && !entry.room.empty())
    parts.push_back((entry.further_rooms.empty() ? "room " : "rooms ") + entry.rooms_text());
  return joined(parts, "; ");
}

SeriesSummary summary_of(const Timetable& timetable, const Occurrences& occurrences) {
  const Recurrence& series = *occurrences.front()->meeting.series;
  SeriesSummary summary{.id = series.id, .days = standing_days_text(series), .usual = occurrences.front()};
  Occurrences placed = occurrences;
  std::erase_if(placed, [](const Timetable::Entry* entry) { return !entry->start; });
  if (placed.empty()) return summary;
  // What has begun is as it was sent, and no longer news.
  const auto is_under_way = [](const Timetable::Entry* entry) {
    return entry->begun && entry->meeting.held_back.empty();
  };
  const bool goes_on = !std::ranges::all_of(placed, is_under_way);
  const bool has_begun = goes_on && std::erase_if(placed, is_under_way) > 0;
  // Of two casts that are equally common, the fuller is the usual one. Someone who misses half the dates still belongs.
  Occurrences fullest_first = placed;
  std::ranges::stable_sort(fullest_first, {}, [](const Timetable::Entry* entry) { return entry->absent.size(); });
  summary.usual = commonest(fullest_first, [](const Timetable::Entry* entry) {
    return std::tuple(entry->attendees, entry->absent, entry->chosen, entry->rooms_text());
  });
  const Interval time = summary.usual->meeting.time_at(0, timetable.calendar);
  if (series.standing)
    summary.times = time_of_day_text(series.standing->clock) + '-' +
                    time_of_day_text(series.standing->clock + time.ends - time.begins);
  if (series.standing && !series.repeat.zone.empty()) summary.times += ' ' + city_of(series.repeat.zone) + " time";
  summary.span = fmt::format("{}{} {}", has_begun ? "still " : "",
                             placed.size() == 1 ? "once, on" : with_commas(placed.size()) + " times from",
                             day_text(timetable.calendar, *placed.front()->start));
  for (const Timetable::Entry* entry : occurrences) {
    const Recurrence& own = *entry->meeting.series;
    if (std::string what = how_it_differs(timetable, *entry, *summary.usual); !what.empty() && !is_under_way(entry))
      summary.exceptions.push_back(
          {date_in_words(own.standing ? day_of(own.standing_wall_clock()) : *own.period), std::move(what), entry});
  }
  return summary;
}

}  // namespace

std::vector<SeriesSummary> summarise_series(const Timetable& timetable) {
  std::vector<SeriesSummary> summaries;
  for (Occurrences occurrences : timetable.by_series()) {
    std::erase_if(occurrences, [](const Timetable::Entry* entry) {
      return !entry->is_due || entry->meeting.held || (!entry->start && !entry->meeting.held_back.empty()) ||
             !entry->meeting.series->period;
    });
    if (!occurrences.empty()) summaries.push_back(summary_of(timetable, occurrences));
  }
  std::ranges::stable_sort(summaries, {}, [](const SeriesSummary& summary) {
    const Recurrence& series = *summary.usual->meeting.series;
    return std::tuple(series.repeat.unit, series.repeat.weeks, series.repeat.months, series.repeat.last_weekday,
                      series.standing);
  });
  return summaries;
}

}  // namespace almanac
