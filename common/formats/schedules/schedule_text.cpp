#include "common/formats/schedules/schedule_text.hpp"

#include <set>

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "common/explain/notes.hpp"
#include "common/explain/phrases.hpp"
#include "common/explain/quality_text.hpp"
#include "common/formats/schedules/series_summary.hpp"
#include "common/model/metrics.hpp"
#include "common/support/lists.hpp"
#include "common/support/table.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

std::string who_and_where(const Timetable& timetable, const Timetable::Entry& entry) {
  constexpr std::size_t kMostNames = 6;
  const MeetingDescription& meeting = entry.meeting;
  std::vector<std::string> parts;
  std::vector<PersonId> asked = entry.attendees;
  std::erase_if(asked, [&](PersonId person) { return is_in(person, entry.chosen); });
  if (!asked.empty()) parts.push_back(listed(timetable.names(asked), kMostNames));
  if (!entry.chosen.empty()) parts.push_back("chosen: " + listed(timetable.names(entry.chosen), kMostNames));
  if (!entry.absent.empty()) parts.push_back("without " + listed(timetable.names(entry.absent), kMostNames));
  if (timetable.calendar.dates && !meeting.series && meeting.minutes > 0 &&
      meeting.minutes * kMinute < timetable.calendar.duration(meeting.length))
    parts.push_back(fmt::format("{} min", meeting.minutes));
  if (entry.pinned && !meeting.series && meeting.held_back.empty())
    parts.emplace_back(entry.begun ? "has begun" : "pinned");
  if (!meeting.after.empty()) parts.push_back("after " + listed(meeting.after, 3));
  if (!entry.room.empty()) parts.push_back((entry.further_rooms.empty() ? "room " : "rooms ") + entry.rooms_text());
  if (!entry.location.empty()) parts.push_back("in " + entry.location);
  return joined(parts, "; ");
}

// Changes of one kind and for one reason to several occurrences of a series are shown as one.
std::vector<TableRow> change_rows(const std::vector<Change>& changes) {
  const auto is_of_a_guest = [](const Change& change) { return change.kind == "dropped" || change.kind == "joined"; };
  const auto group_of = [&](const Change& change) {
    return std::tuple(change.series.empty() ? change.id : change.series, change.kind, change.why,
                      is_of_a_guest(change) ? change.from + change.to : "");
  };
  std::map<decltype(group_of({})), std::size_t> sizes;
  for (const Change& change : changes) ++sizes[group_of(change)];
  std::vector<TableRow> rows;
  for (const Change& change : changes) {
    const std::size_t size = std::exchange(sizes[group_of(change)], 0);
    if (size == 0) continue;
    const std::string places =
        change.from.empty() || change.to.empty() ? change.from + change.to : change.from + " to " + change.to;
    rows.push_back({"", change.kind, size == 1 || is_of_a_guest(change) ? change.id : std::get<0>(group_of(change)),
                    fmt::format("{}{}: {}", places, size == 1 ? "" : ", and " + counted(size - 1, "later occurrence"),
                                change.why)});
  }
  return rows;
}

// Adds those of which no occurrence has a place to `left_out`.
std::string series_text(const Timetable& timetable, std::vector<TableRow>& left_out) {
  constexpr std::size_t kMostExceptions = 8;
  std::vector<TableRow> rows;
  for (const SeriesSummary& series : summarise_series(timetable)) {
    if (!series.usual->start) {
      left_out.push_back({"", series.id, "every occurrence is skipped; in the first, " + series.usual->reason});
      continue;
    }
    const std::string who = who_and_where(timetable, *series.usual);
    rows.push_back({series.days, series.times, series.id, (who.empty() ? "" : who + "; ") + series.span});
    for (const SeriesSummary::Exception& exception :
         std::span(series.exceptions).first(std::min(kMostExceptions, series.exceptions.size())))
      rows.push_back({"", "", "  " + exception.date, exception.what});
    if (series.exceptions.size() > kMostExceptions)
      rows.push_back({"", "", "",
                      fmt::format("and {}: see schedule.csv",
                                  counted(series.exceptions.size() - kMostExceptions, "more exception"))});
  }
  return rows.empty() ? "" : aligned_table(std::move(rows));
}

std::string waiting_rows(const Timetable& timetable) {
  std::vector<TableRow> rows;
  for (const Timetable::Entry& entry : timetable.entries) {
    const MeetingDescription& meeting = entry.meeting;
    if (meeting.waits_for && !entry.start && !meeting.held)
      rows.push_back({"", meeting.series ? meeting.series->id : meeting.id,
                      text_of(waiting_for(timetable.calendar, *meeting.waits_for), timetable.calendar)});
  }
  return rows.empty() ? "" : "\nWaiting:\n" + aligned_table(std::move(rows));
}

std::string held_back_rows(const Timetable& timetable) {
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const Timetable::Entry& entry : timetable.entries) {
    const MeetingDescription& meeting = entry.meeting;
    const std::string& name = meeting.series ? meeting.series->id : meeting.id;
    if (!meeting.held_back.empty() && !is_in(name, by_reason[meeting.held_back]))
      by_reason[meeting.held_back].push_back(name);
  }
  std::string text;
  for (const auto& [reason, names] : by_reason)
    text += fmt::format("\nHeld back, since {}:\n  {}\n", printable(reason),
                        listed(mapped(names, [](const std::string& name) { return in_quotes(name); }), 12));
  return text;
}

// What people are told of the edits in their own calendars.
std::string replies_text(const Schedule& schedule, const Calendar& calendar) {
  std::vector<TableRow> rows;
  for (const Note& note : schedule.notes) {
    if (note.kind == Note::Kind::reply)
      rows.push_back(
          {"", "to " + joined(note.readers),
           note.title + (note.begins ? ", " + time_in_words(calendar, *note.begins) + ": " : "") + note.text});
  }
  return rows.empty() ? "" : "Copies that are put back:\n" + aligned_table(std::move(rows)) + '\n';
}

// What is wrong with whole rows, although they have their places.
std::string problems_text(const Schedule& schedule) {
  std::vector<TableRow> rows;
  for (const Note& note : schedule.notes) {
    if (note.kind == Note::Kind::problem && note.is_for_the_organizer && !note.title.empty() && !note.begins)
      rows.push_back({"", note.title, note.text});
  }
  return rows.empty() ? "" : "Needs attention:\n" + aligned_table(std::move(rows)) + '\n';
}

std::string changes_text(const Schedule& schedule) {
  std::vector<TableRow> rows = change_rows(schedule.changes);
  if (!rows.empty()) return "Changes:\n" + aligned_table(std::move(rows));
  std::set<std::string> uids;
  for (const Invite& invite : schedule.invites) {
    if (invite.sequence == schedule.revision) uids.insert(invite.uid);
  }
  const std::size_t updated = uids.size();
  return updated == 0 ? "Nothing has changed since the previous schedule.\n"
                      : fmt::format("No meeting has moved, but {} to be imported again.\n",
                                    counted(updated, "invitation is", "invitations are"));
}

}  // namespace

std::string timetable_text(const Timetable& timetable) {
  const Calendar& calendar = timetable.calendar;
  std::vector<TableRow> rows;
  std::vector<TableRow> left_out;
  std::vector<TableRow> held;
  std::string previous_day;
  for (const Timetable::Entry* entry : timetable.by_start()) {
    if ((entry->meeting.series && entry->meeting.series->period) || entry->meeting.waits_for) continue;
    if (!entry->start && !entry->meeting.held_back.empty()) continue;
    if (!entry->start) {
      (entry->meeting.held ? held : left_out).push_back({"", entry->meeting.id, entry->reason});
      continue;
    }
    const std::string day = day_text(calendar, *entry->start);
    rows.push_back({std::exchange(previous_day, day) == day ? "" : day,
                    entry->meeting.times_text(*entry->start, calendar), entry->meeting.id,
                    who_and_where(timetable, *entry)});
  }
  std::string text = series_text(timetable, left_out);
  if (!rows.empty()) text += (text.empty() ? "" : "\n") + aligned_table(std::move(rows));
  if (text.empty()) text = "No meeting is scheduled.\n";
  if (calendar.dates) text += "Times are in " + printable(calendar.dates->zone) + ".\n";
  if (!held.empty()) text += "\nLeft alone:\n" + aligned_table(std::move(held));
  text += waiting_rows(timetable) + held_back_rows(timetable);
  if (!left_out.empty()) text += "\nUnscheduled:\n" + aligned_table(std::move(left_out));
  return text;
}

std::string summary_text(const Timetable& timetable, const Schedule& schedule, std::optional<double> unfairness,
                         double seconds, std::span<const Highlight> highlights) {
  std::vector<TableRow> rows;
  rows.push_back({"Strategy", fmt::format("{}, seed {}{}", schedule.strategy, schedule.seed,
                                          schedule.cut_short ? ", cut short" : "")});
  if (!schedule.privacy.empty()) rows.push_back({"Privacy", joined(schedule.privacy)});
  rows.push_back({"Placed", fmt::format("{} of {}", with_commas(count_placed(schedule.meetings)),
                                        counted(timetable.asked(), "meeting"))});
  for (const Highlight& highlight : highlights)
    rows.push_back({highlight.topic, highlight.figure + (highlight.who.empty() ? "" : ": " + highlight.who)});
  rows.push_back(
      {"Welfare", fmt::format("{:.3f}{}", schedule.welfare, schedule.welfare_as_reported ? " as reported" : "")});
  if (schedule.discomfort != 0)
    rows.push_back({"Discomfort", fmt::format("{:.3f}; welfare less discomfort is {:.3f}", schedule.discomfort,
                                              schedule.welfare - schedule.discomfort)});
  if (const std::optional<Quality> quality = quality_of(schedule)) rows.push_back({"Quality", quality->text});
  if (unfairness) rows.push_back({"Fairness", fmt::format("Gini {:.3f} (0 is even)", *unfairness)});
  rows.push_back({"Rounds", with_commas(schedule.rounds)});
  rows.push_back({"Messages", with_commas(schedule.messages)});
  rows.push_back({"Time", fmt::format("{:.2f} s", seconds)});
  return (schedule.revision > 0 ? changes_text(schedule) + '\n' : "") + replies_text(schedule, timetable.calendar) +
         problems_text(schedule) + aligned_table(std::move(rows));
}

}  // namespace almanac
