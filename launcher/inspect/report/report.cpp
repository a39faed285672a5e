#include "launcher/inspect/report/report.hpp"

#include <fmt/format.h>

#include "common/formats/json/json_writer.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/model/metrics.hpp"
#include "common/support/text.hpp"
#include "launcher/inspect/explain/narrator.hpp"
#include "launcher/inspect/report/assets.hpp"
#include "launcher/inspect/report/replay.hpp"

// page/types.d.ts describes the data.
namespace almanac {
namespace {

constexpr std::size_t kMostExplained = 2000;
constexpr std::size_t kStartsExplained = 3;

void write_meeting_data(JsonWriter& json, const Instance& instance, MeetingId id, const Placement& placement,
                        const std::string& why) {
  const Meeting& meeting = instance.meetings[id];
  json.begin_object().field("id", meeting.id).field("length", meeting.length).field("start", placement.start);
  json.field("room", placement.room ? std::optional(placement.room->value) : std::nullopt);
  json.field("location", instance.locations[meeting.location]).field("pinned", meeting.pinned.has_value());
  json.field("held", meeting.held.has_value()).field("reason", placement.reason).field("why", why);
  json.key("attendees").list(meeting.attendees, [&](const Attendee& attendee) {
    const Preference value = placement.includes(attendee.person) ? value_at(attendee.offers, *placement.start) : 0;
    json.begin_list().value(attendee.person.value).verbatim(fmt::format("{:.3g}", to_real(value)));
    json.value(attendee.optional ? 1 : 0).end_list();
  });
  json.end_object();
}

void write_dates_data(JsonWriter& json, const Calendar& calendar) {
  if (!calendar.dates) {
    json.value(std::nullopt);
    return;
  }
  const Seconds midnight = floor_to(calendar.wall_clock(0), kDay);
  json.begin_object().field("zone", calendar.dates->zone).field("firstDay", midnight / kDay);
  json.key("shifts").list(calendar.dates->offsets, [&](const Dates::Offset& offset) {
    json.tuple(offset.from, calendar.dates->origin + offset.seconds - midnight);
  });
  json.end_object();
}

std::string report_data(const Instance& instance, const Schedule& schedule, Trace& trace, ReportDetail detail) {
  JsonWriter json(JsonWriter::Spacing::compact);
  // As text, since JavaScript's numbers cannot hold every seed.
  json.begin_object().field("strategy", schedule.strategy).field("seed", std::to_string(schedule.seed));
  json.field("welfare", schedule.welfare).field("bound", schedule.upper_bound);
  json.field("gini", unfairness_of(instance, schedule.meetings)).field("rounds", schedule.rounds);
  json.field("messages", schedule.messages).field("cutShort", schedule.cut_short).field("privacy", schedule.privacy);
  json.field("days", instance.calendar.days).field("slotsPerDay", instance.calendar.slots_per_day);
  const bool shareable = detail == ReportDetail::shareable;
  const auto owner = [&](const std::string& id, const std::vector<Slot>& busy, const std::vector<Slot>& off_hours) {
    json.begin_object().field("id", id);
    (shareable ? json.key("busy").tuple().key("off").tuple() : json.field("busy", busy).field("off", off_hours))
        .end_object();
  };
  json.key("people").list(instance.people,
                          [&](const Person& person) { owner(person.id, person.busy, person.off_hours); });
  json.key("rooms").list(instance.rooms, [&](const Room& room) { owner(room.id, room.busy, {}); });
  write_dates_data(json.key("dates"), instance.calendar);
  write_changes(json.field("revision", schedule.revision).key("changes"), schedule.changes);
  write_progress(json.key("progress"), schedule.progress);

  std::optional<Narrator> narrator;
  if (instance.meetings.size() <= kMostExplained)
    narrator.emplace(instance, schedule, shareable ? Narrator::View::shareable : Narrator::View::whole);
  const auto meeting = [&](MeetingId id) {
    write_meeting_data(json, instance, id, schedule.meetings[id],
                       narrator ? narrator->better_starts(id, kStartsExplained, nullptr) : "");
  };
  json.key("meetings").list(instance.meetings.ids(), meeting, 0);
  write_replay(json.key("replay"), trace, !shareable);
  return json.end_object().take();
}

}  // namespace

std::string report_html(const Instance& instance, const Schedule& schedule, Trace& trace, ReportDetail detail) {
  std::string html;
  std::string_view rest = assets::kPage;
  const auto fill = [&](std::string_view mark, std::string_view content) {
    const std::size_t at = rest.find(mark);
    html.append(rest.substr(0, at)).append(content);
    rest.remove_prefix(at + mark.size());
  };
  fill("/* STYLE */", assets::kStyle);
  // Within a script element, only `<` can end the text or start a comment.
  fill("/* DATA */", replaced(report_data(instance, schedule, trace, detail), "<", "\\u003c"));
  fill("/* SCRIPT */", assets::kScript);
  return html.append(rest);
}

}  // namespace almanac
