#include "common/formats/previous_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>

#include "common/formats/json/json_writer.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/model/limits.hpp"

namespace almanac {
namespace {

// A time between two slots is no start that could be kept, so it counts as one beyond the calendar.
Slot slot_at(Seconds begins, const Calendar& calendar) {
  if (begins < calendar.utc(0)) return -1;
  const Slot slot = calendar.touched_by({begins, begins}).first;
  return calendar.utc(slot) == begins ? slot : calendar.slots();
}

std::vector<std::string> read_names(const JsonField& object, std::string_view key) {
  std::vector<std::string> names;
  if (const auto list = object.find(key)) list->for_each([&](const JsonField& name) { names.push_back(name.name()); });
  return names;
}

}  // namespace

Previous parse_previous(const SourceText& source, const Calendar& calendar) {
  const JsonNode tree = parse_json(source);
  const JsonField root(source, tree);
  root.get("version").check_version(kScheduleVersion);
  Previous previous;
  if (const auto revision = root.find("revision")) previous.revision = revision->integer(0, INT_MAX / 2);
  if (const auto invites = root.find("invitations")) previous.invites = read_invites(*invites);
  root.get("meetings").for_each([&](const JsonField& meeting) {
    Previous::Entry& entry = previous.meetings.emplace_back(Previous::Entry{meeting.get("id").name()});
    if (const JsonField start = meeting.get("start"); !start.is_null())
      entry.start = start.integer(-limits::kSlots, limits::kSlots);
    if (const auto begins = meeting.find("begins"); begins && calendar.dates)
      entry.start = slot_at(read_utc(*begins), calendar);
    if (const auto room = meeting.find("room")) entry.room = room->string();
    entry.absent = read_names(meeting, "absent");
  });
  return previous;
}

std::vector<Invite> read_invites(const JsonField& list) {
  std::vector<Invite> invites;
  list.for_each([&](const JsonField& item) {
    invites.push_back({item.get("id").name(),
                       item.get("uid").name(),
                       item.get("sequence").integer(0, INT_MAX / 2),
                       item.get("cancelled").boolean(),
                       item.get("title").string(),
                       item.get("place").string(),
                       {read_utc(item.get("begins")), read_utc(item.get("ends"))},
                       read_names(item, "attendees"),
                       read_names(item, "dropped")});
  });
  return invites;
}

void write_invites(JsonWriter& json, const std::vector<Invite>& invites) {
  const auto write = [&](const Invite& invite) {
    json.begin_object().field("id", invite.id).field("uid", invite.uid).field("sequence", invite.sequence);
    json.field("cancelled", invite.cancelled).field("title", invite.title).field("place", invite.place);
    json.field("begins", utc_text(invite.time.begins)).field("ends", utc_text(invite.time.ends));
    json.field("attendees", invite.attendees).field("dropped", invite.dropped).end_object();
  };
  json.list(invites, write, 2);
}

Seconds read_utc(const JsonField& field) {
  const std::optional<Seconds> time = parse_utc(field.string());
  if (!time) field.fail("write a time in UTC here, as 2027-03-23T08:00:00Z.");
  return *time;
}

}  // namespace almanac
