#include "launcher/service/organisation/answers.hpp"

#include "common/formats/plans/spellings.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/series_text.hpp"
#include "launcher/store/sqlite/outbox.hpp"

namespace almanac::service {
namespace {

void add_answer(Amendment& change, const std::string& id, Json answer) {
  const MeetingCase& meeting = change.next.meetings.at(id);
  Entity entity = meeting.row->entity;
  Json waiting = Json::array();
  for (const Json& one : value_at(entity.internal, "answers")) {
    if (one.at("version") > meeting.outcome->version) waiting.push_back(one);
  }
  answer["version"] = change.next.changes + 1;
  answer["uid"] = meeting.outcome->uid;
  waiting.push_back(std::move(answer));
  entity.internal["answers"] = std::move(waiting);
  change.set_meeting(std::move(entity));
}

std::string time_for_reader(Seconds time, const Zone& zone) {
  const Seconds wall_clock = time + zone.offset_at(time);
  return date_in_words(day_of(wall_clock)) + ' ' + time_of_day_text(wall_clock);
}

}  // namespace

const Invite& occurrence_at(const Snapshot& snapshot, const MeetingCase& meeting, const std::string& text,
                            const Zone& zone, Seconds now) {
  std::vector<const Invite*> to_come = standing_invites(snapshot.invites_of(meeting));
  std::erase_if(to_come, [&](const Invite* invite) { return invite->time.begins < now; });
  if (to_come.empty() || meeting.row->is_cancelled()) throw Rejection(409, "This meeting has no time to come.");
  if (text.empty() && meeting.row->request.repeat)
    throw Rejection(422, "occurrence", "this is a series. Say which occurrence, by its `begins` or its date.");
  if (text.empty()) return *to_come.front();
  try {
    const Moment moment = parse_moment(text);
    for (const Invite* invite : to_come) {
      const Seconds begins = invite->time.begins;
      if (moment.has_time ? begins == moment.utc(zone)
                          : day_of(begins + zone.offset_at(begins)) == day_of(moment.wall_clock))
        return *invite;
    }
  } catch (const Misspelling& error) {
    throw Rejection(422, "occurrence", error.what());
  }
  throw Rejection(422, "occurrence",
                  "none is to come then; it may have moved. Give the `begins` of one of its `occurrences`.");
}

void decline(Amendment& change, const std::string& id, const Entity& person, const std::string& occurrence) {
  const Snapshot& snapshot = change.next;
  const MeetingCase& meeting = snapshot.meetings.at(id);
  const auto is_a_guest = [&](const Invite& invite) { return is_in(person.name(), invite.optional); };
  Interval time{change.now, Decline::kForGood};
  if (!occurrence.empty() || !meeting.row->request.repeat ||
      std::ranges::none_of(snapshot.invites_of(meeting), is_a_guest)) {
    const Invite& invite = occurrence_at(snapshot, meeting, occurrence, snapshot.staff->zone_of(person), change.now);
    if (!meeting.row->asks(person.name()) && !is_in(person.name(), invite.attendees))
      throw Rejection(409, person.name() + " is not asked to come then.");
    time = invite.time;
  }
  change.log("declined", EntityKind::meeting, id,
             {{"people", Json::array({person.id})}, {"from", utc_text(time.begins)}});
  add_answer(change, id, {{"person", person.id}, {"begins", time.begins}, {"ends", time.ends}});
}

void withdraw_declines(Amendment& change, const std::string& id, const Entity& person) {
  change.log("withdrew declines", EntityKind::meeting, id, {{"people", Json::array({person.id})}});
  add_answer(change, id, {{"person", person.id}});
}

void ask_to_move(Amendment& change, const std::string& id, const Entity& person, const Invite& occurrence,
                 std::optional<Seconds> to, const std::string& message) {
  const Staff& staff = *change.next.staff;
  const MeetingCase& meeting = change.next.meetings.at(id);
  Entity entity = meeting.row->entity;
  const Json request{
      {"person", person.id}, {"begins", occurrence.time.begins}, {"to", to.value_or(0)}, {"message", message}};
  Json requests = Json::array({request});
  for (const Json& one : value_at(entity.internal, "move_requests")) {
    if (one == request) return;
    if (one.at("begins") >= change.now && (one.at("person") != person.id || one.at("begins") != occurrence.time.begins))
      requests.push_back(one);
  }
  entity.internal["move_requests"] = std::move(requests);
  const Entity* owner = staff.named(EntityKind::person, meeting.row->request.owner);
  const Zone zone = owner != nullptr ? staff.zone_of(*owner) : staff.team.zone;
  Note note{.key = random_text(8),
            .title = occurrence.title,
            .begins = occurrence.time.begins,
            .is_for_the_organizer = owner == nullptr && !meeting.row->is_private()};
  note.text = fmt::format("{} asks to move it{}{}", person.name(), to ? " to " + time_for_reader(*to, zone) : "",
                          message.empty() ? "" : ", and writes: " + message);
  if (owner != nullptr) note.readers = {owner->name()};
  owe_note(change.sql, note);
  change.log("asked to move", EntityKind::meeting, id,
             {{"people", Json::array({person.id})}, {"from", utc_text(occurrence.time.begins)}});
  change.set_meeting(std::move(entity));
}

void turn_down_move_requests(Amendment& change, const std::string& id) {
  const MeetingCase& meeting = change.next.meetings.at(id);
  if (open_move_requests(change.next, meeting, change.now).empty()) return;
  Entity entity = meeting.row->entity;
  entity.internal.erase("move_requests");
  change.log("kept its time", EntityKind::meeting, id);
  change.set_meeting(std::move(entity));
}

Json open_move_requests(const Snapshot& snapshot, const MeetingCase& meeting, Seconds now) {
  Json open = Json::array();
  for (const Json& one : value_at(meeting.row->entity.internal, "move_requests")) {
    const Entity* person = snapshot.staff->find(EntityKind::person, one.at("person"));
    const Seconds begins = one.at("begins");
    if (person == nullptr || begins < now ||
        !is_in(begins, standing_invites(snapshot.invites_of(meeting)),
               [](const Invite* invite) { return invite->time.begins; }))
      continue;
    open.push_back({{"person", person->name()},
                    {"occurrence", utc_text(begins)},
                    {"to", one.at("to") == 0 ? Json() : Json(utc_text(one.at("to")))},
                    {"message", one.at("message")}});
  }
  return open;
}

void add_answers(const Snapshot& snapshot, const MeetingCase& meeting, Record& record) {
  for (const Json& answer : value_at(meeting.row->entity.internal, "answers")) {
    const Entity* person = snapshot.staff->find(EntityKind::person, answer.at("person"));
    if (person == nullptr || answer.at("version") <= meeting.outcome->version) continue;
    // The record may still know them by an earlier name.
    const auto known = std::ranges::find(record.roster, PersonMarks::of({.key = person->id}).id, &PersonMarks::id);
    const std::string name = known == record.roster.end() ? person->name() : known->name;
    const std::string uid = answer.at("uid");
    if (answer.contains("begins")) {
      record.declines.push_back({uid, name, {answer.at("begins"), answer.at("ends")}});
    } else {
      std::erase_if(record.declines, [&](const Decline& one) { return one.uid == uid && one.person == name; });
    }
  }
}

}  // namespace almanac::service
