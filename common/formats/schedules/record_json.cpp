#include "common/formats/schedules/record_json.hpp"

#include <algorithm>
#include <climits>

#include "common/formats/schedules/schedule_json.hpp"
#include "common/formats/schedules/series_json.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::array<std::string_view, 3> kNoteKinds{"problem", "reply", "no place"};

std::string read_text(const JsonField& object, std::string_view key) {
  const auto field = object.find(key);
  return field ? field->string() : "";
}

std::optional<Recurrence> read_occurrence(const JsonField& object) {
  std::optional<Recurrence> series = read_recurrence(object, "");
  if (series) object.get("period");
  return series;
}

std::vector<std::string> read_names(const JsonField& object, std::string_view key) {
  std::vector<std::string> names;
  if (const auto list = object.find(key)) list->for_each([&](const JsonField& name) { names.push_back(name.name()); });
  return names;
}

std::vector<ClockChange> read_clock_changes(const JsonField& object) {
  std::vector<ClockChange> changes;
  const JsonField list = object.get("clock_changes");
  list.for_each([&](const JsonField& change) {
    changes.push_back({read_utc(change.get("at")), change.get("offset").integer(-kDay, kDay)});
  });
  if (changes.empty()) list.fail("give at least the offset at the plan's start here.");
  return changes;
}

JsonWriter& write_clock_changes(JsonWriter& json, const std::vector<ClockChange>& changes) {
  return json.key("clock_changes").list(changes, [&](const ClockChange& change) {
    json.begin_object().field("at", utc_text(change.at)).field("offset", change.offset).end_object();
  });
}

Letterhead read_letterhead(const JsonField& object, Seconds ends) {
  Letterhead letterhead{{read_text(object, "organizer"), read_text(object, "organizer_email")}};
  letterhead.zone = read_text(object, "zone");
  letterhead.ends = ends;
  object.get("people").for_each(
      [&](const JsonField& person) { letterhead.emails[person.get("name").name()] = read_text(person, "email"); });
  letterhead.clock_changes = read_clock_changes(object);
  if (const auto others = object.find("other_zones"))
    others->for_each(
        [&](const JsonField& other) { letterhead.other_zones[other.get("zone").name()] = read_clock_changes(other); });
  return letterhead;
}

void write_letterhead(JsonWriter& json, const Letterhead& letterhead) {
  json.begin_object().field_unless_empty("organizer", letterhead.organizer.name);
  json.field_unless_empty("organizer_email", letterhead.organizer.email).field("zone", letterhead.zone);
  write_clock_changes(json, letterhead.clock_changes);
  const auto write_zone = [&](const auto& other) {
    write_clock_changes(json.begin_object().field("zone", other.first), other.second).end_object();
  };
  if (!letterhead.other_zones.empty()) json.key("other_zones").list(letterhead.other_zones, write_zone);
  json.key("people").list(letterhead.emails, [&](const auto& person) {
    json.begin_object().field("name", person.first).field_unless_empty("email", person.second).end_object();
  });
  json.end_object();
}

void read_plan_facts(const JsonField& plan, Record& record) {
  record.plan_id = read_text(plan, "id");
  record.plan_name = read_text(plan, "name");
  const Seconds from = read_utc(plan.get("from"));
  record.period = {from, read_utc(plan.get("to"))};
  if (const auto head = plan.find("letterhead")) record.letterhead = read_letterhead(*head, record.period->ends);
}

void read_plan_part(const JsonField& plan, Record& record) {
  if (plan.find("from")) read_plan_facts(plan, record);
  plan.get("meetings").for_each([&](const JsonField& item) {
    Previous::Identity identity{read_text(item, "id"), read_text(item, "uid"), read_text(item, "title")};
    identity.marks = {read_text(item, "key"), read_text(item, "people"), read_text(item, "dates")};
    if (const auto priority = item.find("priority")) identity.priority = read_priority(*priority);
    identity.series = read_occurrence(item);
    record.identities.push_back(std::move(identity));
  });
  if (const auto declines = plan.find("declined")) {
    declines->for_each([&](const JsonField& item) {
      record.declines.push_back(
          {read_text(item, "uid"), read_text(item, "by"), {read_utc(item.get("begins")), read_utc(item.get("ends"))}});
    });
  }
  if (const auto roster = plan.find("roster")) {
    roster->for_each([&](const JsonField& item) {
      record.roster.push_back({item.get("name").name(), read_text(item, "id_digest"), read_text(item, "email_digest")});
    });
  }
  if (const auto follows = plan.find("follow_edits")) record.follows_edits = follows->boolean();
  if (const auto list = plan.find("fixed_dates")) {
    list->for_each([&](const JsonField& item) {
      record.fixed_dates.push_back({read_text(item, "row"), read_text(item, "people"), read_text(item, "words"),
                                    read_day(item.get("earliest")), read_day(item.get("latest"))});
    });
  }
  if (const auto list = plan.find("notes"))
    list->for_each([&](const JsonField& item) { record.notes.push_back(read_note(item)); });
  const std::vector<Invite> past = read_invites(plan.get("past"));
  record.invites.insert(record.invites.end(), past.begin(), past.end());
}

// The first release kept no record, but a meeting's invitation says much the same.
void infer_identities(Record& record) {
  std::map<std::string, const Invite*> invites;
  for (const Invite& invite : record.invites) invites.try_emplace(invite.id, &invite);
  for (const Record::Place& place : record.places) {
    const Invite* invite = invites[place.id];
    record.identities.push_back(
        {place.id, invite == nullptr ? "" : invite->uid, invite == nullptr ? place.id : invite->title});
  }
}

}  // namespace

std::map<std::string, std::string> read_passed_over(const JsonField& root) {
  std::map<std::string, std::string> digests;
  if (const auto list = root.find("passed_over")) {
    list->for_each([&](const JsonField& pair) {
      if (pair.size() != 2) pair.fail("write [meeting, digest] here.");
      digests[pair.at(0).string()] = pair.at(1).string();
    });
  }
  return digests;
}

Record parse_record(const SourceText& source) {
  const JsonNode tree = parse_json(source);
  return read_record_from({source, tree});
}

Record read_record_from(const JsonField& root) {
  root.get("version").check_version(kScheduleVersion);
  Record record;
  if (const auto revision = root.find("revision")) record.revision = revision->integer(0, INT_MAX / 2);
  if (const auto invites = root.find("invitations")) record.invites = read_invites(*invites);
  std::map<std::string, std::string> passed_over = read_passed_over(root);
  root.get("meetings").for_each([&](const JsonField& meeting) {
    // It was not left out, so it counts as new once the dates reach it, or once it is no longer held back.
    if (meeting.find("waits_for") ||
        (meeting.find("held_back") && meeting.get("start").is_null() && !meeting.find("held")))
      return;
    Record::Place& place = record.places.emplace_back(Record::Place{meeting.get("id").name()});
    if (const JsonField start = meeting.get("start"); !start.is_null())
      place.undated_start = start.integer(-limits::kSlots, limits::kSlots);
    if (const auto begins = meeting.find("held") ? meeting.find("held") : meeting.find("begins"))
      place = {place.id, read_utc(*begins)};
    place.room = read_text(meeting, "room");
    place.further_rooms = read_names(meeting, "further_rooms");
    place.absent = read_names(meeting, "absent");
    place.chosen = read_names(meeting, "chosen");
    place.passed_over = passed_over[place.id];
  });
  if (const auto now = root.find("now")) record.now = read_utc(*now);
  const auto plan = root.find("plan");
  plan ? read_plan_part(*plan, record) : infer_identities(record);
  return record;
}

Invite read_invite(const JsonField& item) {
  Invite invite;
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
  invite.chosen = read_names(item, "chosen");
  invite.seen_by = read_names(item, "seen_by");
  invite.mirrored_by = read_names(item, "mirrored_by");
  invite.named = read_names(item, "named");
  invite.why = read_text(item, "why");
  if (const auto by_hand = item.find("by_hand")) invite.is_placed_by_hand = by_hand->boolean();
  if (const auto list = item.find("own_sequences")) {
    list->for_each([&](const JsonField& own) {
      invite.own_sequences[own.get("name").name()] = own.get("sequence").integer(0, INT_MAX / 2);
    });
  }
  if (const auto volume = item.find("volume")) invite.volume = read_day(*volume);
  if (const auto farewells = item.find("farewells")) invite.farewells = read_invites(*farewells);
  return invite;
}

std::vector<Invite> read_invites(const JsonField& list) {
  std::vector<Invite> invites;
  list.for_each([&](const JsonField& item) { invites.push_back(read_invite(item)); });
  return invites;
}

void write_invite(JsonWriter& json, const Invite& invite) {
  json.begin_object().field("id", invite.id).field("uid", invite.uid).field("sequence", invite.sequence);
  json.field("cancelled", invite.cancelled).field("title", invite.title).field("place", invite.place);
  json.field("begins", utc_text(invite.time.begins)).field("ends", utc_text(invite.time.ends));
  json.field("attendees", invite.attendees).field("dropped", invite.dropped);
  json.field_unless_empty("optional", invite.optional).field_unless_empty("notes", invite.notes);
  write_recurrence(json.field_unless_empty("link", invite.link), invite.series);
  json.field_unless_empty("chosen", invite.chosen).field_unless_empty("seen_by", invite.seen_by);
  json.field_unless_empty("mirrored_by", invite.mirrored_by)
      .field_unless_empty("named", invite.named)
      .field_unless_empty("why", invite.why);
  if (invite.is_placed_by_hand) json.field("by_hand", true);
  const auto write_sequence = [&](const auto& own) {
    json.begin_object().field("name", own.first).field("sequence", own.second).end_object();
  };
  if (!invite.own_sequences.empty()) json.key("own_sequences").list(invite.own_sequences, write_sequence);
  if (invite.volume) json.field("volume", date_text(*invite.volume * kDay));
  if (!invite.farewells.empty()) write_invites(json.key("farewells"), invite.farewells);
  json.end_object();
}

void write_invites(JsonWriter& json, const std::vector<Invite>& invites) {
  json.list(
      invites, [&](const Invite& invite) { write_invite(json, invite); }, 2);
}

void write_plan_part(JsonWriter& json, const Record& record, const std::vector<Invite>& past) {
  const auto write = [&](const Previous::Identity& meeting) {
    json.begin_object().field("id", meeting.id).field("uid", meeting.uid).field("title", meeting.title);
    json.field_unless_empty("key", meeting.marks.key).field_unless_empty("people", meeting.marks.people);
    if (meeting.priority) json.field("priority", name_of(*meeting.priority));
    write_recurrence(json.field_unless_empty("dates", meeting.marks.dates), meeting.series);
    json.end_object();
  };
  json.begin_object();
  if (record.period) {
    json.field_unless_empty("id", record.plan_id).field("name", record.plan_name.value_or(""));
    json.field("from", utc_text(record.period->begins)).field("to", utc_text(record.period->ends));
  }
  if (record.letterhead) write_letterhead(json.new_line(2).key("letterhead"), *record.letterhead);
  json.new_line(2).key("roster").list(record.roster, [&](const PersonMarks& person) {
    json.begin_object().field("name", person.name).field_unless_empty("id_digest", person.id);
    json.field_unless_empty("email_digest", person.email).end_object();
  });
  json.new_line(2).key("meetings").list(record.identities, write, 2);
  write_invites(json.new_line(2).key("past"), past);
  const auto write_decline = [&](const Decline& decline) {
    json.begin_object().field("uid", decline.uid).field("by", decline.person);
    json.field("begins", utc_text(decline.time.begins)).field("ends", utc_text(decline.time.ends)).end_object();
  };
  if (!record.declines.empty()) json.new_line(2).key("declined").list(record.declines, write_decline, 2);
  const auto write_dates = [&](const FixedDates& fixed) {
    json.begin_object().field("row", fixed.row).field("people", fixed.people).field("words", fixed.words);
    json.field("earliest", date_text(fixed.earliest * kDay))
        .field("latest", date_text(fixed.latest * kDay))
        .end_object();
  };
  if (!record.fixed_dates.empty()) json.new_line(2).key("fixed_dates").list(record.fixed_dates, write_dates, 2);
  if (record.follows_edits) json.new_line(2).field("follow_edits", true);
  if (!record.notes.empty())
    json.new_line(2).key("notes").list(
        record.notes, [&](const Note& note) { write_note(json, note); }, 2);
  json.end_object();
}

std::string record_to_json(const Record& record) {
  JsonWriter json;
  json.begin_object().field("version", kScheduleVersion).field("revision", record.revision);
  if (record.now) json.field("now", utc_text(*record.now));
  std::vector<const Record::Place*> with_chances;
  const auto write_place = [&](const Record::Place& place) {
    json.begin_object().field("id", place.id).field("start", place.undated_start);
    if (place.begins) json.field("begins", utc_text(*place.begins));
    json.field_unless_empty("room", place.room).field_unless_empty("further_rooms", place.further_rooms);
    json.field_unless_empty("absent", place.absent).field_unless_empty("chosen", place.chosen).end_object();
    if (!place.passed_over.empty()) with_chances.push_back(&place);
  };
  json.new_line(1).key("meetings").list(record.places, write_place, 2);
  json.key("passed_over").list(with_chances, [&](const Record::Place* one) { json.tuple(one->id, one->passed_over); });
  write_invites(json.new_line(1).key("invitations"), record.invites);
  write_plan_part(json.new_line(1).key("plan"), record, {});
  return json.end_object().take_line();
}

Note read_note(const JsonField& item) {
  const auto* kind = std::ranges::find(kNoteKinds, item.get("kind").string());
  if (kind == kNoteKinds.end()) item.get("kind").fail("write problem, reply or no place here.");
  Note note{static_cast<Note::Kind>(kind - kNoteKinds.begin()),
            read_text(item, "key"),
            read_text(item, "title"),
            {},
            read_text(item, "text"),
            read_text(item, "detail"),
            read_names(item, "readers"),
            item.get("organizer").boolean(),
            read_names(item, "asked"),
            read_text(item, "uid")};
  if (const auto begins = item.find("begins")) note.begins = read_utc(*begins);
  return note;
}

void write_note(JsonWriter& json, const Note& note) {
  json.begin_object()
      .field("kind", kNoteKinds.at(static_cast<std::size_t>(note.kind)))
      .field("key", note.key)
      .field_unless_empty("title", note.title);
  if (note.begins) json.field("begins", utc_text(*note.begins));
  json.field("text", note.text).field_unless_empty("detail", note.detail).field_unless_empty("readers", note.readers);
  json.field("organizer", note.is_for_the_organizer).field_unless_empty("asked", note.asked);
  json.field_unless_empty("uid", note.uid).end_object();
}

Priority read_priority(const JsonField& field) {
  const auto* found = std::ranges::find(kPriorityNames, lower_case(field.string()));
  if (found == kPriorityNames.end()) field.fail("write low, normal, high or must here.");
  return static_cast<Priority>(found - kPriorityNames.begin());
}

Day read_day(const JsonField& field) {
  const std::optional<Seconds> time = parse_utc(field.string() + "T00:00:00Z");
  if (!time) field.fail("write a date here, as 2027-03-23.");
  return day_of(*time);
}

Seconds read_utc(const JsonField& field) {
  const std::optional<Seconds> time = parse_utc(field.string());
  if (!time) field.fail("write a time in UTC here, as 2027-03-23T08:00:00Z.");
  return *time;
}

}  // namespace almanac
