#include "common/formats/schedules/record_json.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/formats/schedules/series_json.hpp"

namespace almanac {
namespace {

void write_entry(JsonWriter& json, const Timetable& timetable, const Timetable::Entry& entry) {
  json.begin_object().field("id", entry.meeting.id).field("start", entry.start);
  if (const std::optional<Recurrence>& series = entry.meeting.series)
    json.field("series", entry.meeting.title.empty() ? series->id : entry.meeting.title).field("series_id", series->id);
  json.field_unless_empty("held_back", entry.meeting.held_back);
  if (!entry.start) {
    if (entry.meeting.held) json.field("held", utc_text(*entry.meeting.held));
    if (entry.meeting.waits_for) json.field("waits_for", utc_text(*entry.meeting.waits_for));
    json.field("reason", entry.reason).end_object();
    return;
  }
  if (timetable.calendar.dates) {
    const Interval time = entry.meeting.time_at(*entry.start, timetable.calendar);
    json.field("begins", utc_text(time.begins)).field("ends", utc_text(time.ends));
  }
  std::vector<PersonId> absent = entry.absent;
  std::ranges::sort(absent);
  json.field_unless_empty("room", entry.room)
      .field_unless_empty("further_rooms", entry.further_rooms)
      .field("absent", timetable.names(absent));
  json.field_unless_empty("exception", entry.reason)
      .field_unless_empty("chosen", timetable.names(entry.chosen))
      .end_object();
}

}  // namespace

void write_changes(JsonWriter& json, const std::vector<Change>& changes) {
  const auto write = [&](const Change& change) {
    json.begin_object().field("id", change.id).field("change", change.kind).field("from", change.from);
    json.field("to", change.to).field("why", change.why).end_object();
  };
  json.list(changes, write, 2);
}

void write_progress(JsonWriter& json, const std::vector<Standing>& progress) {
  json.list(progress, [&](const Standing& at) { json.tuple(at.round, to_real(at.welfare), at.placed); });
}

std::string schedule_to_json(const Timetable& timetable, const Schedule& schedule) {
  JsonWriter json;
  json.begin_object().field("version", kScheduleVersion).field("strategy", schedule.strategy);
  json.field("seed", schedule.seed).field("welfare", schedule.welfare).field("upper_bound", schedule.upper_bound);
  json.field("rounds", schedule.rounds).field("messages", schedule.messages);
  json.new_line(1);
  if (schedule.score) json.field("score", *schedule.score).field("discomfort", schedule.discomfort);
  json.field("score_bound", schedule.score_bound).field("net_bound", schedule.net_bound);
  if (schedule.bonus) json.field("bonus", *schedule.bonus);
  if (!schedule.privacy.empty()) json.new_line(1).field("privacy", schedule.privacy);
  if (schedule.welfare_as_reported) json.new_line(1).field("welfare_as_reported", true);
  if (timetable.plan.records_now) json.new_line(1).field("now", utc_text(timetable.plan.now));
  if (schedule.cut_short) json.new_line(1).field("cut_short", true);
  const auto entry = [&](const Timetable::Entry& one) {
    if (one.is_due) write_entry(json, timetable, one);
  };
  json.new_line(1).key("meetings").list(timetable.entries, entry, 2);
  if (!timetable.by_series().empty()) write_series(json.new_line(1).key("series"), timetable);
  if (schedule.revision > 0)
    write_changes(json.new_line(1).field("revision", schedule.revision).key("changes"), schedule.changes);
  if (timetable.calendar.dates) write_invites(json.new_line(1).key("invitations"), schedule.invites);
  if (timetable.calendar.dates)
    write_plan_part(json.new_line(1).key("plan"), record_of(timetable, schedule), schedule.past_invites);
  if (!schedule.passed_over.empty())
    json.new_line(1).key("passed_over").list(schedule.passed_over, [&](const auto& one) {
      json.tuple(one.first, one.second);
    });
  if (!schedule.progress.empty()) write_progress(json.new_line(1).key("progress"), schedule.progress);
  if (!schedule.learning_curve.empty()) json.new_line(1).field("learning_curve", schedule.learning_curve);
  return json.end_object().take_line();
}

}  // namespace almanac
