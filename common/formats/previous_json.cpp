#include "common/formats/previous_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>

#include "common/formats/json/json_writer.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/formats/series_json.hpp"
#include "common/model/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// A time between two slots is no start that could be kept, so it counts as one beyond the calendar.
Slot slot_at(Seconds begins, const Calendar& calendar) {
  if (begins < calendar.utc(0)) return -1;
  const Slot slot = calendar.touched_by({begins, begins}).first;
  return calendar.utc(slot) == begins ? slot : calendar.slots();
}

std::string read_text(const JsonField& object, std::string_view key) {
  const auto field = object.find(key);
  return field ? field->string() : "";
}

std::optional<Recurrence> read_occurrence(const JsonField& object) {
  std::optional<Recurrence> series = read_recurrence(object, "");
  if (series) object.get("period");
  return series;
}

void read_record(const JsonField& record, Previous& previous) {
  previous.plan_id = read_text(record, "id");
  previous.plan_name = read_text(record, "name");
  const Seconds from = read_utc(record.get("from"));
  previous.period = {from, read_utc(record.get("to"))};
  record.get("meetings").for_each([&](const JsonField& item) {
    Previous::Identity identity{read_text(item, "id"), read_text(item, "uid"), read_text(item, "title")};
    identity.marks = {read_text(item, "key"), read_text(item, "people"), read_text(item, "dates")};
    if (const auto priority = item.find("priority")) identity.priority = read_priority(*priority);
    identity.series = read_occurrence(item);
    previous.identities.push_back(std::move(identity));
  });
  if (const auto declines = record.find("declined")) {
    declines->for_each([&](const JsonField& item) {
      previous.declines.push_back(
          {read_text(item, "uid"), read_text(item, "by"), {read_utc(item.get("begins")), read_utc(item.get("ends"))}});
    });
  }
  const std::vector<Invite> past = read_invites(record.get("past"));
  previous.invites.insert(previous.invites.end(), past.begin(), past.end());
}

// The first release kept no record, but a meeting's invitation says much the same.
void infer_identities(Previous& previous) {
  std::map<std::string, const Invite*> invites;
  for (const Invite& invite : previous.invites) invites.try_emplace(invite.id, &invite);
  for (const Previous::Entry& entry : previous.meetings) {
    const Invite* invite = invites[entry.id];
    previous.identities.push_back(
        {entry.id, invite == nullptr ? "" : invite->uid, invite == nullptr ? entry.id : invite->title});
  }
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
    if (const auto held = meeting.find("held"); held && calendar.dates)
      entry.start = slot_at(read_utc(*held), calendar);
    if (const auto room = meeting.find("room")) entry.room = room->string();
    entry.absent = read_names(meeting, "absent");
    entry.chosen = read_names(meeting, "chosen");
  });
  if (const auto now = root.find("now")) previous.now = read_utc(*now);
  if (const auto record = root.find("plan")) {
    read_record(*record, previous);
  } else {
    infer_identities(previous);
  }
  return previous;
}

std::vector<Invite> read_invites(const JsonField& list) {
  std::vector<Invite> invites;
  list.for_each([&](const JsonField& item) {
    Invite& invite = invites.emplace_back();
    invite.id = item.get("id").string();
    invite.uid = item.get("uid").name();
    invite.sequence = item.get("sequence").integer(0, INT_MAX / 2);
    invite.cancelled = item.get("cancelled").boolean();
    invite.title = item.get("title").string();
    invite.place = item.get("place").string();
    invite.time = {read_utc(item.get("begins")), read_utc(item.get("ends"))};
    invite.attendees = read_names(item, "attendees");
    invite.dropped = read_names(item, "dropped");
    invite.optional = read_names(item, "optional");
    invite.notes = read_text(item, "notes");
    invite.link = read_text(item, "link");
    invite.series = read_occurrence(item);
  });
  return invites;
}

void write_invites(JsonWriter& json, const std::vector<Invite>& invites) {
  const auto write = [&](const Invite& invite) {
    json.begin_object().field("id", invite.id).field("uid", invite.uid).field("sequence", invite.sequence);
    json.field("cancelled", invite.cancelled).field("title", invite.title).field("place", invite.place);
    json.field("begins", utc_text(invite.time.begins)).field("ends", utc_text(invite.time.ends));
    json.field("attendees", invite.attendees).field("dropped", invite.dropped);
    json.field_unless_empty("optional", invite.optional).field_unless_empty("notes", invite.notes);
    write_recurrence(json.field_unless_empty("link", invite.link), invite.series);
    json.end_object();
  };
  json.list(invites, write, 2);
}

void write_record(JsonWriter& json, const Timetable& timetable, const std::vector<Invite>& past) {
  const auto write = [&](const Timetable::Entry& entry) {
    const MeetingDescription& meeting = entry.meeting;
    json.begin_object()
        .field("id", meeting.id)
        .field("uid", meeting.uid)
        .field("title", meeting.title.empty() ? meeting.id : meeting.title);
    json.field_unless_empty("key", meeting.marks.key).field_unless_empty("people", meeting.marks.people);
    if (meeting.priority) json.field("priority", name_of(*meeting.priority));
    write_recurrence(json.field_unless_empty("dates", meeting.marks.dates), meeting.series);
    json.end_object();
  };
  const Interval period = timetable.plan.period(timetable.calendar);
  json.begin_object().field_unless_empty("id", timetable.plan.id).field("name", timetable.plan.name);
  json.field("from", utc_text(period.begins)).field("to", utc_text(period.ends));
  write_invites(json.key("meetings").list(timetable.entries, write, 2).new_line(2).key("past"), past);
  const auto write_decline = [&](const Decline& decline) {
    json.begin_object().field("uid", decline.uid).field("by", decline.person);
    json.field("begins", utc_text(decline.time.begins)).field("ends", utc_text(decline.time.ends)).end_object();
  };
  if (!timetable.plan.declines.empty())
    json.new_line(2).key("declined").list(timetable.plan.declines, write_decline, 2);
  json.end_object();
}

Priority read_priority(const JsonField& field) {
  const auto* found = std::ranges::find(kPriorityNames, lower_case(field.string()));
  if (found == kPriorityNames.end()) field.fail("write low, normal, high or must here.");
  return static_cast<Priority>(found - kPriorityNames.begin());
}

Seconds read_utc(const JsonField& field) {
  const std::optional<Seconds> time = parse_utc(field.string());
  if (!time) field.fail("write a time in UTC here, as 2027-03-23T08:00:00Z.");
  return *time;
}

}  // namespace almanac
