#include "common/formats/schedule_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "common/display/time_text.hpp"
#include "common/model/metrics.hpp"
#include "common/support/table.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string who_and_where(const Instance& instance, const Meeting& meeting, const Placement& placement) {
  constexpr std::size_t kMostNames = 6;
  std::vector<std::string> present;
  std::vector<std::string> absent;
  for (const Attendee& attendee : meeting.attendees) {
    (placement.includes(attendee.person) ? present : absent).push_back(instance.people[attendee.person].id);
  }
  std::string text = listed(present, kMostNames);
  if (!absent.empty()) text += "; without " + listed(absent, kMostNames);
  if (instance.calendar.dates && meeting.minutes * kMinute < instance.calendar.duration(meeting.length) &&
      meeting.minutes > 0) {
    text += fmt::format("; {} min", meeting.minutes);
  }
  if (meeting.pinned) text += "; pinned";
  if (placement.room) text += "; room " + instance.rooms[*placement.room].id;
  if (meeting.location != LocationId()) text += "; in " + instance.locations[meeting.location];
  return text;
}

std::string guarantee(double welfare, double bound) {
  if (welfare >= bound * (1 - 1e-9)) return fmt::format("the best possible (upper bound {:.3f})", bound);
  // Rounded down, so that "at least" stays true.
  return fmt::format("at least {:.1f}% of the best possible (upper bound {:.3f})",
                     std::floor(welfare / bound * 1000) / 10, bound);
}

std::string changes_text(const std::vector<Change>& changes) {
  std::vector<TableRow> rows;
  for (const Change& change : changes) {
    const std::string places =
        change.from.empty() || change.to.empty() ? change.from + change.to : change.from + " to " + change.to;
    rows.push_back({"", change.kind, change.id, places + ": " + change.why});
  }
  return rows.empty() ? "Nothing has changed since the previous schedule.\n"
                      : "Changes:\n" + aligned_table(std::move(rows));
}

using Describer = std::function<TableRow(const Meeting&, const Placement&)>;

std::string by_day(const Instance& instance, const Placements& placements, const Describer& describe) {
  std::vector<MeetingId> placed;
  std::vector<TableRow> left_out;
  for (const MeetingId id : instance.meetings.ids()) {
    if (placements[id].start) {
      placed.push_back(id);
    } else {
      left_out.push_back({"", instance.meetings[id].id, placements[id].reason});
    }
  }
  std::ranges::stable_sort(placed, {}, [&](MeetingId id) { return *placements[id].start; });

  std::vector<TableRow> rows;
  std::string previous_day;
  for (const MeetingId id : placed) {
    const std::string day = day_text(instance.calendar, *placements[id].start);
    rows.push_back(describe(instance.meetings[id], placements[id]));
    rows.back().insert(rows.back().begin(), day == previous_day ? "" : day);
    previous_day = day;
  }
  std::string text = rows.empty() ? "No meeting is scheduled.\n" : aligned_table(std::move(rows));
  if (instance.calendar.dates) text += "Times are in " + printable(instance.calendar.dates->zone) + ".\n";
  if (!left_out.empty()) text += "\nUnscheduled:\n" + aligned_table(std::move(left_out));
  return text;
}

}  // namespace

std::string timetable_text(const Instance& instance, const Placements& placements) {
  return by_day(instance, placements, [&](const Meeting& meeting, const Placement& placement) -> TableRow {
    return {interval_text(instance.calendar, *placement.start, meeting.length), meeting.id,
            who_and_where(instance, meeting, placement)};
  });
}

std::string starts_text(const Instance& names, const Placements& placements) {
  return by_day(names, placements, [&](const Meeting& meeting, const Placement& placement) -> TableRow {
    return {interval_text(names.calendar, *placement.start, meeting.length), meeting.id,
            placement.room ? "room " + names.rooms[*placement.room].id : ""};
  });
}

std::string summary_text(const Schedule& schedule, std::optional<double> unfairness, double seconds) {
  std::vector<TableRow> rows;
  rows.push_back({"Strategy", fmt::format("{}, seed {}{}", schedule.strategy, schedule.seed,
                                          schedule.cut_short ? ", cut short" : "")});
  if (!schedule.privacy.empty()) rows.push_back({"Privacy", joined(schedule.privacy)});
  rows.push_back({"Placed", fmt::format("{} of {}", with_commas(count_placed(schedule.meetings)),
                                        counted(schedule.meetings.size(), "meeting"))});
  rows.push_back(
      {"Welfare", fmt::format("{:.3f}{}", schedule.welfare, schedule.welfare_as_reported ? " as reported" : "")});
  if (schedule.upper_bound) rows.push_back({"Quality", guarantee(schedule.welfare, *schedule.upper_bound)});
  if (unfairness) rows.push_back({"Fairness", fmt::format("Gini {:.3f} (0 is even)", *unfairness)});
  rows.push_back({"Rounds", with_commas(schedule.rounds)});
  rows.push_back({"Messages", with_commas(schedule.messages)});
  rows.push_back({"Time", fmt::format("{:.2f} s", seconds)});
  return (schedule.revision > 0 ? changes_text(schedule.changes) + '\n' : "") + aligned_table(std::move(rows));
}

}  // namespace almanac
