#include "launcher/inspect/report/report.hpp"

#include <fmt/format.h>

#include "common/formats/json_tree.hpp"
#include "common/formats/json_writer.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/model/metrics.hpp"
#include "launcher/inspect/explain/narrator.hpp"
#include "launcher/inspect/report/assets.hpp"
#include "launcher/inspect/report/replay.hpp"

// page/types.d.ts describes the data.
namespace almanac {
namespace {

constexpr std::size_t kMostExplained = 2000;
constexpr std::size_t kStartsExplained = 3;

void append_meeting_data(std::string& json, const Instance& instance, MeetingId id, const Placement& placement,
                         const Narrator* narrator) {
  const Meeting& meeting = instance.meetings[id];
  json += fmt::format(
      R"({{"id":{},"length":{},"start":{},"room":{},"location":{},"pinned":{},"reason":{},"why":{},"attendees":)",
      json_string(meeting.id), meeting.length, placement.start ? fmt::to_string(*placement.start) : "null",
      placement.room ? fmt::to_string(placement.room->value) : "null",
      json_string(instance.locations[meeting.location]), meeting.pinned.has_value(), json_string(placement.reason),
      json_string(narrator == nullptr ? "" : narrator->better_starts(id, kStartsExplained, nullptr)));
  append_list(json, meeting.attendees, "", [&](const Attendee& attendee) {
    const Preference value = placement.includes(attendee.person) ? value_at(attendee.offers, *placement.start) : 0;
    json += fmt::format("[{},{:.3g},{}]", attendee.person.value, to_real(value), attendee.optional ? 1 : 0);
  });
  json += '}';
}

void append_owner(std::string& json, const std::string& id, const std::vector<Slot>& busy,
                  const std::vector<Slot>& off_hours) {
  json += fmt::format(R"({{"id":{},"busy":[{}],"off":[{}]}})", json_string(id), fmt::join(busy, ","),
                      fmt::join(off_hours, ","));
}

std::string dates_data(const Calendar& calendar) {
  if (!calendar.dates) return "null";
  const Seconds midnight = floor_to(calendar.wall_clock(0), kDay);
  std::string json =
      fmt::format(R"({{"zone":{},"firstDay":{},"shifts":)", json_string(calendar.dates->zone), midnight / kDay);
  append_list(json, calendar.dates->offsets, "", [&](const Dates::Offset& offset) {
    json += fmt::format("[{},{}]", offset.from, calendar.dates->origin + offset.seconds - midnight);
  });
  return json + '}';
}

std::string report_data(const Instance& instance, const Schedule& schedule, Trace& trace) {
  std::string json = fmt::format(
      R"({{"strategy":{},"seed":"{}","welfare":{},"bound":{},"gini":{},"rounds":{},"messages":{},"cutShort":{},"days":{},"slotsPerDay":{},"privacy":)",
      json_string(schedule.strategy), schedule.seed, schedule.welfare,
      schedule.upper_bound ? fmt::to_string(*schedule.upper_bound) : "null", unfairness_of(instance, schedule.meetings),
      schedule.rounds, schedule.messages, schedule.cut_short, instance.calendar.days, instance.calendar.slots_per_day);
  append_list(json, schedule.privacy, "", [&](const std::string& mode) { json += json_string(mode); });
  json += R"(,"people":)";
  append_list(json, instance.people, "",
              [&](const Person& person) { append_owner(json, person.id, person.busy, person.off_hours); });
  json += R"(,"rooms":)";
  append_list(json, instance.rooms, "", [&](const Room& room) { append_owner(json, room.id, room.busy, {}); });
  json +=
      R"(,"dates":)" + dates_data(instance.calendar) + fmt::format(R"(,"revision":{},"changes":)", schedule.revision);
  append_changes(json, schedule.changes);
  json += R"(,"progress":)";
  append_list(json, schedule.progress, "",
              [&](const Standing& at) { json += fmt::format("[{},{},{}]", at.round, to_real(at.welfare), at.placed); });
  json += R"(,"meetings":)";
  std::optional<Narrator> narrator;
  if (instance.meetings.size() <= kMostExplained) narrator.emplace(instance, schedule, Narrator::View::whole);
  append_list(json, instance.meetings.ids(), "\n", [&](MeetingId id) {
    append_meeting_data(json, instance, id, schedule.meetings[id], narrator ? &*narrator : nullptr);
  });
  return json + R"(,"replay":)" + (trace.empty() ? "null" : replay_json(trace)) + '}';
}

// Within a script element, only `<` can end the text or start a comment.
std::string safe_in_script(std::string_view json) {
  std::string safe;
  safe.reserve(json.size());
  for (std::size_t at = json.find('<'); at != std::string_view::npos; at = json.find('<')) {
    safe.append(json.substr(0, at)).append("\\u003c");
    json.remove_prefix(at + 1);
  }
  return safe.append(json);
}

}  // namespace

std::string report_html(const Instance& instance, const Schedule& schedule, Trace& trace) {
  std::string html;
  std::string_view rest = assets::kPage;
  const auto fill = [&](std::string_view mark, std::string_view content) {
    const std::size_t at = rest.find(mark);
    html.append(rest.substr(0, at)).append(content);
    rest.remove_prefix(at + mark.size());
  };
  fill("/* STYLE */", assets::kStyle);
  fill("/* DATA */", safe_in_script(report_data(instance, schedule, trace)));
  fill("/* SCRIPT */", assets::kScript);
  return html.append(rest);
}

}  // namespace almanac
