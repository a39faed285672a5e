#include "launcher/service/api/handlers.hpp"

#include <sodium.h>

#include "common/formats/invitations/invitation_files.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/record/invites.hpp"
#include "common/record/volumes.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/intervals.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/store/sqlite/record_tables.hpp"

namespace almanac::service {
namespace {

constexpr Seconds kLongestSchedule = 800 * kDay;
constexpr Seconds kSurelyInMemory = 7 * kDay;
constexpr Seconds kHistoryOfAFeed = 90 * kDay;
constexpr std::size_t kMostAttendeesShown = 50;

struct OwnOccurrence {
  const std::string* meeting;
  const Invite* invite;
};

Interval dates_asked_for(const Call& call, const Zone& zone) {
  const Seconds now = call.now();
  Interval dates{zone.to_utc(floor_to(now + zone.offset_at(now), kDay)), call.snapshot->staff->dates(now).window.ends};
  if (!call.parameter("from").empty()) dates.begins = moment_in("from", call.parameter("from")).utc(zone);
  dates.ends = std::max(dates.ends, dates.begins);
  if (!call.parameter("to").empty()) {
    Moment to = moment_in("to", call.parameter("to"));
    if (!to.has_time) to.wall_clock += kDay;  // As in a plan, a bare date includes its day.
    dates.ends = to.utc(zone);
  }
  if (dates.ends < dates.begins || dates.ends - dates.begins > kLongestSchedule)
    throw Rejection(422, "to", fmt::format("give a time from `from` up to {} days later.", kLongestSchedule / kDay));
  return dates;
}

// It is written without a tree, since every open page asks for it.
void write_occurrence(JsonWriter& json, const OwnOccurrence& own) {
  const Invite& invite = *own.invite;
  const std::vector<std::string> rooms = rooms_of(invite);
  const std::span people = std::span(invite.attendees).first(invite.attendees.size() - rooms.size());
  json.begin_object()
      .field("meeting", *own.meeting)
      .field("title", invite.title)
      .field("begins", utc_text(invite.time.begins))
      .field("ends", utc_text(invite.time.ends));
  json.field("room", rooms.empty() ? std::nullopt : std::optional(rooms.front())).field("headcount", people.size());
  json.key("attendees").list(people.first(std::min(people.size(), kMostAttendeesShown)), [&](const std::string& name) {
    json.value(name);
  });
  json.field_unless_empty("place", invite.place)
      .field_unless_empty("link", invite.link)
      .field_unless_empty("why", invite.why)
      .end_object();
}

std::string schedule_of(const Call& call, const Entity& person, const Interval& dates) {
  const DividedRecord& record = call.snapshot->record;
  const std::string name = person.name();
  std::vector<OwnOccurrence> found;
  const auto note = [&](const std::string& meeting, const Invite& invite) {
    if (!invite.cancelled && invite.time.begins < dates.ends && invite.time.ends > dates.begins &&
        is_in(name, invite.attendees))
      found.push_back({&meeting, &invite});
  };
  for (const std::string& uid : record.uids_of(name)) {
    const Dossier& dossier = *record.dossiers().at(uid);
    for (const Invite& invite : dossier.part.invites) note(dossier.meeting, invite);
  }
  std::vector<PastInvite> past;
  if (dates.begins < call.now() - kSurelyInMemory) {
    ReadTransaction sql(call.services.keeper.database());
    past = past_of_reader(sql, name, {dates.begins - kDay, dates.ends});
  }
  for (const PastInvite& one : past) note(one.meeting, one.invite);
  const auto order = [](const OwnOccurrence& own) { return std::tie(own.invite->time, own.invite->id); };
  std::ranges::sort(found, {}, order);
  found.erase(std::unique(found.begin(), found.end(),
                          [&](const auto& one, const auto& next) { return order(one) == order(next); }),
              found.end());

  const std::shared_ptr<const Reading> reading = call.services.calendars.reading_of(person.id);
  JsonWriter json(JsonWriter::Spacing::compact);
  json.begin_object().field("from", utc_text(dates.begins)).field("to", utc_text(dates.ends));
  json.key("occurrences").list(found, [&](const OwnOccurrence& own) { write_occurrence(json, own); });
  const bool has_busy_times = reading && call.snapshot->staff->calendars.contains(person.id);
  json.key("busy").list(
      has_busy_times ? intersection(reading->busy, std::array{dates}) : std::vector<Interval>(),
      [&](const Interval& time) {
        json.begin_object().field("begins", utc_text(time.begins)).field("ends", utc_text(time.ends)).end_object();
      });
  return json.end_object().take_line();
}

const Entity& owner_of_feed(const Call& call) {
  const std::vector<EntityPointer>& people = call.snapshot->staff->entities[EntityKind::person];
  const auto person = std::ranges::find(
      people, parse_number<std::int64_t>(call.subject.substr(0, call.subject.find('-'))), &Entity::made);
  const std::string token =
      person == people.end() ? "" : feed_token_of(**person, call.services.keeper.folder().vault());
  if (token.size() != call.subject.size() || sodium_memcmp(token.data(), call.subject.data(), token.size()) != 0 ||
      call.snapshot->staff->has_left(**person, call.now()))
    throw Rejection(404, "There is no such calendar. Its address may have been replaced.");
  return **person;
}

}  // namespace

Reply get_schedule(Call& call) {
  const Staff& staff = *call.snapshot->staff;
  const Entity& person = call.entity();
  return {200, "application/json", schedule_of(call, person, dates_asked_for(call, staff.zone_of(person)))};
}

// A subscriber's program replaces the whole calendar, so what is cancelled is simply left out.
Reply get_feed(Call& call) {
  const std::string name = owner_of_feed(call).name();
  ReadTransaction sql(call.services.keeper.database());
  Record record = load_record_for(sql, {name}).whole_record().value_or(Record());
  if (!record.letterhead) throw Rejection(503, "The service has only just started. Try again soon.");
  for (PastInvite& past : past_of_reader(sql, name, {call.now() - kHistoryOfAFeed, call.now()})) {
    if (!is_in(past.invite.id, record.invites, &Invite::id) && !past.invite.series)
      record.invites.push_back(std::move(past.invite));
  }
  std::vector<Invite> invites = InvitesByReader(record.invites).of(name);
  std::set<std::string> standing;
  for (const Invite* invite : standing_invites(invites)) standing.insert(event_uid(*invite));
  std::erase_if(invites, [&](const Invite& invite) { return !standing.contains(event_uid(invite)); });
  return {200, "text/calendar; charset=utf-8",
          InvitationWriter(*record.letterhead, record.now.value_or(call.now())).calendar_of(invites)};
}

Reply replace_feed(Call& call) {
  return call.change([&](Amendment& change) {
    StaffEntities entities = change.next.staff->entities;
    Entity person = *change.next.staff->find(EntityKind::person, call.caller->id);
    person.internal["feed"] = random_text(8);
    entities.set(EntityKind::person, std::move(person));
    change.set_staff_without_planning(std::move(entities));
    change.log("replaced their feed", EntityKind::person, call.caller->id);
    return reply_with(call, change.next, EntityKind::person, call.caller->id).value();
  });
}

Reply get_own_data(Call& call) {
  const Snapshot& snapshot = *call.snapshot;
  const Entity& person = *snapshot.staff->find(EntityKind::person, call.caller->id);
  Json data{{"person", view_of(call, snapshot, EntityKind::person, person)},
            {"schedule", Json::parse(schedule_of(call, person, {0, kEndOfTime}))},
            {"groups", Json::array()},
            {"meetings", Json::array()},
            {"credentials", Json::array()},
            {"audit", Json::array()}};
  for (const Team::Group& group : snapshot.staff->team.groups) {
    if (is_in(person.name(), group.members)) data["groups"].push_back(group.name);
  }
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (is_an_insider(person.name(), snapshot, meeting)) data["meetings"].push_back(view_of(call, snapshot, meeting));
  }
  ReadTransaction sql(call.services.keeper.database());
  for (const Credential::Kind kind : {Credential::Kind::session, Credential::Kind::token}) {
    for (const Credential& credential : credentials_of(sql, person.id, kind, call.now()))
      data["credentials"].push_back(view_of(call, credential));
  }
  std::map<std::int64_t, Json, std::greater<>> entries;
  for (const AuditQuery& query : {AuditQuery{.actor = person.id}, AuditQuery{name_of(EntityKind::person), person.id}}) {
    for (const AuditEntry& entry : read_audit_log(sql, query)) entries[entry.id] = view_of(call, entry);
  }
  for (auto& [id, entry] : entries) data["audit"].push_back(std::move(entry));
  Reply reply = json_reply(200, data);
  reply.headers = {{"Content-Disposition", R"(attachment; filename="almanac-data.json")"}};
  return reply;
}

Reply stream_changes(Call& call) {
  call.services.watchers.subscribe(*call.caller, call.token, call.channel);
  return {0};
}

}  // namespace almanac::service
