#include "common/formats/invitations/ics_series.hpp"

#include <fmt/format.h>

#include <tuple>

#include "common/formats/invitations/ics_lines.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string by_day(unsigned weekdays) {
  std::vector<std::string> codes;
  for (unsigned day = 0; day < kWeekdayNames.size(); ++day) {
    if ((weekdays >> day & 1U) != 0) codes.push_back(ics_weekday(static_cast<int>(day)));
  }
  return joined(codes, ",");
}

auto content_of(const Invite& invite) {
  return std::tuple(invite.time.ends - invite.time.begins, invite.title, invite.place, invite.attendees,
                    invite.optional, invite.notes, invite.link);
}

}  // namespace

// A count is read alike by all programs, which an end in UTC is not.
std::string rule_line(const Recurrence& series, std::size_t count) {
  const Repeat& repeat = series.repeat;
  const int day = repeat.last_weekday.value_or(series.standing->cycle_day);
  const std::string days =
      by_day(repeat.unit == Repeat::Unit::day ? repeat.weekdays : 1U << static_cast<unsigned>(day % 7));
  const std::string interval =
      repeat.needs_a_phase() ? fmt::format("INTERVAL={};", std::max(repeat.weeks, repeat.months)) : "";
  if (repeat.unit != Repeat::Unit::month)
    return fmt::format("RRULE:FREQ=WEEKLY;{}COUNT={};BYDAY={}", interval, count, days);
  return fmt::format("RRULE:FREQ=MONTHLY;{}COUNT={};BYDAY={}{}", interval, count,
                     repeat.last_weekday ? -1 : day % Repeat::kCycleDaysInAMonth / 7 + 1, days);
}

const Invite& latest_of(const std::vector<Invite>& occurrences) {
  return *std::ranges::max_element(occurrences, {}, [](const Invite& invite) {
    return std::tuple(!invite.cancelled, invite.sequence, invite.series->period);
  });
}

Recurrence latest_rule(const std::vector<Invite>& occurrences, const IcsZone& zone) {
  const Invite& latest = latest_of(occurrences);
  Recurrence rule = *latest.series;
  if (!rule.standing) rule.standing = {0, zone.wall_clock(latest.time.begins) % kDay};
  return rule;
}

std::vector<std::string> timing_of(const Interval& time) {
  return {"DTSTART:" + ics_time(time.begins), "DTEND:" + ics_time(time.ends)};
}

IcsEvent override_of(const Invite& occurrence, Seconds standing_wall_clock, const IcsZone& zone) {
  IcsEvent event{occurrence, timing_of(occurrence.time)};
  event.timing.insert(event.timing.begin(), zone.line("RECURRENCE-ID", standing_wall_clock));
  return event;
}

std::vector<IcsEvent> events_of_series(std::vector<Invite> occurrences, const IcsZone& zone) {
  const int sequence = std::ranges::max(occurrences, {}, &Invite::sequence).sequence;
  if (!std::ranges::all_of(occurrences, &Invite::cancelled))
    std::erase_if(occurrences, [](const Invite& invite) { return invite.cancelled; });
  Recurrence rule = latest_rule(occurrences, zone);
  for (const Invite& invite : occurrences) rule.repeat.weekdays |= invite.series->repeat.weekdays;
  for (Invite& invite : occurrences) invite.sequence = sequence;
  std::ranges::sort(occurrences, std::greater{}, [](const Invite& invite) { return invite.series->period; });
  std::vector<IcsEvent> events{{commonest(occurrences, content_of)}};
  const auto usual = content_of(events.front().invite);
  const Seconds length = std::get<0>(usual);

  std::vector<std::string> excluded;
  std::vector<Seconds> starts;
  for (Day day = *occurrences.back().series->period; !occurrences.empty(); day = rule.repeat.end_of(day)) {
    if (!(rule.period = rule.repeat.period_of(day))) continue;
    const Seconds start = starts.emplace_back(rule.standing_wall_clock());
    if (occurrences.back().series->period > day) {
      excluded.push_back(zone.line("EXDATE", start));
      continue;
    }
    const Invite& invite = occurrences.back();
    const bool is_usual = zone.wall_clock(invite.time.begins) == start &&
                          zone.wall_clock(invite.time.ends) == start + length && content_of(invite) == usual;
    if (!is_usual && !invite.cancelled) events.push_back(override_of(invite, start, zone));
    occurrences.pop_back();
  }
  events.front().timing = {zone.line("DTSTART", starts.front()), zone.line("DTEND", starts.front() + length),
                           rule_line(rule, starts.size())};
  std::ranges::copy(excluded, std::back_inserter(events.front().timing));
  return events;
}

}  // namespace almanac
