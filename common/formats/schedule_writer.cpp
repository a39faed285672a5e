#include <fmt/format.h>

#include "common/formats/json_tree.hpp"
#include "common/formats/json_writer.hpp"
#include "common/formats/previous_json.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/planning/invites.hpp"

namespace almanac {
namespace {

void append_placement(std::string& json, const Instance& instance, MeetingId id, const Placement& placement) {
  json += "{\"id\": " + json_string(instance.meetings[id].id);
  if (!placement.start) {
    json += R"(, "start": null, "reason": )" + json_string(placement.reason) + '}';
    return;
  }
  json += fmt::format(", \"start\": {}", *placement.start);
  if (instance.calendar.dates) {
    const Interval time = time_of(instance.calendar, instance.meetings[id], *placement.start);
    json += fmt::format(R"(, "begins": "{}", "ends": "{}")", utc_text(time.begins), utc_text(time.ends));
  }
  if (placement.room) json += ", \"room\": " + json_string(instance.rooms[*placement.room].id);
  json += ", \"absent\": ";
  append_list(json, placement.absent, "", [&](PersonId person) { json += json_string(instance.people[person].id); });
  json += '}';
}

}  // namespace

void append_changes(std::string& json, const std::vector<Change>& changes) {
  append_list(json, changes, "\n  ", [&](const Change& change) {
    json += fmt::format(R"({{"id": {}, "change": {}, "from": {}, "to": {}, "why": {}}})", json_string(change.id),
                        json_string(change.kind), json_string(change.from), json_string(change.to),
                        json_string(change.why));
  });
}

std::string schedule_to_json(const Instance& instance, const Schedule& schedule) {
  std::string json = fmt::format(
      R"({{"version": {}, "strategy": {}, "seed": {}, "welfare": {}, "upper_bound": {}, "rounds": {}, "messages": {})",
      kScheduleVersion, json_string(schedule.strategy), schedule.seed, schedule.welfare,
      schedule.upper_bound ? fmt::to_string(*schedule.upper_bound) : "null", schedule.rounds, schedule.messages);
  if (!schedule.privacy.empty()) {
    json += ",\n \"privacy\": ";
    append_list(json, schedule.privacy, "", [&](const std::string& mode) { json += json_string(mode); });
  }
  if (schedule.welfare_as_reported) json += ",\n \"welfare_as_reported\": true";
  if (schedule.cut_short) json += ",\n \"cut_short\": true";
  json += ",\n \"meetings\": ";
  append_list(json, instance.meetings.ids(), "\n  ",
              [&](MeetingId id) { append_placement(json, instance, id, schedule.meetings[id]); });
  if (schedule.revision > 0) {
    json += fmt::format(",\n \"revision\": {}, \"changes\": ", schedule.revision);
    append_changes(json, schedule.changes);
  }
  if (instance.calendar.dates) {
    json += ",\n \"invitations\": ";
    append_invites(json, schedule.invites);
  }
  if (!schedule.progress.empty()) {
    json += ",\n \"progress\": ";
    append_list(json, schedule.progress, "", [&](const Standing& standing) {
      json += fmt::format("[{},{},{}]", standing.round, to_real(standing.welfare), standing.placed);
    });
  }
  if (!schedule.learning_curve.empty()) {
    json += fmt::format(",\n \"learning_curve\": [{}]", fmt::join(schedule.learning_curve, ","));
  }
  return json + "}\n";
}

}  // namespace almanac
