#include "launcher/service/api/views.hpp"

#include "common/record/invites.hpp"
#include "common/support/lists.hpp"
#include "launcher/service/organisation/answers.hpp"
#include "launcher/service/organisation/meeting_edits.hpp"
#include "launcher/service/organisation/staff_edits.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

// The record keeps some older occurrences of a series too, but not all.
constexpr Seconds kOccurrencesShownBack = 7 * kDay;

void add_status(const Call& call, const Snapshot& snapshot, const Entity& owner, Json& view) {
  if (snapshot.staff->calendars.contains(owner.id)) {
    const std::shared_ptr<const Reading> reading = call.services.calendars.reading_of(owner.id);
    Json& status = view["calendar_status"] = {{"state", "unread"}};
    if (reading && reading->source == snapshot.staff->calendars.at(owner.id))
      status = {{"state", reading->failure.empty() ? "read" : "failing"}, {"at", utc_text(reading->at)}};
    if (status["state"] == "failing") status["failure"] = reading->failure;
  }
  ReadTransaction sql(call.services.keeper.database());
  if (const std::string failure = failure_in_outbox(sql, owner.name()); !failure.empty())
    view["delivery_failure"] = failure;
}

bool may_see_meeting(const Call& call, const std::string& id) {
  if (const MeetingCase* meeting = call.snapshot->meeting(id)) return may_see(*call.caller, *call.snapshot, *meeting);
  ReadTransaction sql(call.services.keeper.database());
  return may_see_retired(*call.caller, *call.snapshot, Json::parse(get(sql, Shelf::retired, id).value_or("null")));
}

}  // namespace

std::string feed_token_of(const Entity& person, const Vault& vault) {
  return fmt::format(
      "{}-{}.ics", person.made,
      vault.signature_of(fmt::format("feed\n{}\n{}\n{}", person.id, person.made, text_at(person.internal, "feed"))));
}

Json view_of(const Call& call, const Snapshot& snapshot, EntityKind kind, const Entity& entity) {
  const Caller& caller = *call.caller;
  Json view = visible_keys(caller, kind, entity);
  if ((kind == EntityKind::person || kind == EntityKind::room) && may_see_status(caller, kind, entity))
    add_status(call, snapshot, entity, view);
  if (kind != EntityKind::person || entity.id != caller.id) return view;
  view["feed"] = call.services.site + "/calendar/" + feed_token_of(entity, call.services.keeper.folder().vault());
  view["assists"] = std::vector(caller.principals.begin() + 1, caller.principals.end());
  return view;
}

std::vector<std::string> rooms_of(const Invite& invite) {
  return {invite.all_named().rbegin(), invite.all_named().rend() - std::ssize(people_named_in(invite))};
}

Json view_of_move(const Call& call, const std::string& id, std::optional<Seconds> from, std::optional<Seconds> to) {
  const auto text = [](std::optional<Seconds> when) { return when ? Json(utc_text(*when)) : Json(); };
  Json view{{"keeps_a_place", to.has_value()}};
  const MeetingCase* meeting = call.snapshot->meeting(id);
  if (meeting != nullptr && may_see(*call.caller, *call.snapshot, *meeting))
    view.update({{"id", id}, {"title", meeting->row->request.title}, {"from", text(from)}, {"to", text(to)}});
  return view;
}

Json view_of_occurrence(const Invite& invite) {
  const std::vector<std::string> rooms = rooms_of(invite);
  const std::vector<std::string> attendees(invite.attendees.begin(), invite.attendees.end() - std::ssize(rooms));
  Json view{{"begins", utc_text(invite.time.begins)},
            {"ends", utc_text(invite.time.ends)},
            {"room", rooms.empty() ? Json() : Json(rooms.front())},
            {"attendees", attendees}};
  if (rooms.size() > 1) view["further_rooms"] = std::vector(rooms.begin() + 1, rooms.end());
  const std::set<std::string_view> coming(invite.attendees.begin(), invite.attendees.end());
  for (const std::string& name : invite.named) {
    if (!coming.contains(name)) view["absent"].push_back(name);
  }
  if (!invite.why.empty()) view["why"] = invite.why;
  if (invite.series) view["date"] = date_of(*invite.series);
  return view;
}

Json view_of(const Call& call, const Snapshot& snapshot, const MeetingCase& meeting) {
  const Caller& caller = *call.caller;
  Json view{{"id", meeting.row->entity.id},
            {"state", kStateNames.at(static_cast<std::size_t>(meeting.state()))},
            {"occurrences", Json::array()}};
  if (!may_see(caller, snapshot, meeting)) return view;
  view.update(meeting.row->entity.keys);
  view["minutes"] = meeting.row->request.minutes;
  if (const std::shared_ptr<const Dossier> dossier = snapshot.record.dossier(meeting.outcome->uid)) {
    for (const Decline& one : dossier->part.declines) {
      if (one.time.ends > call.now())
        view["declined"].push_back(
            {{"person", one.person},
             {"begins", one.time.ends == Decline::kForGood ? Json() : Json(utc_text(one.time.begins))}});
    }
  }
  for (const Invite* invite : standing_invites(snapshot.invites_of(meeting))) {
    const bool is_shown = meeting.row->is_cancelled()
                              ? invite->time.begins < meeting.row->entity.internal.at("cancelled")
                              : !invite->series || invite->time.ends > call.now() - kOccurrencesShownBack;
    if (is_shown) view["occurrences"].push_back(view_of_occurrence(*invite));
  }
  for (const Json& request : open_move_requests(snapshot, meeting, call.now())) {
    if (may_edit(caller, *meeting.row) || caller.acts_for(request.at("person")))
      view["move_requests"].push_back(request);
  }
  if (!meeting.is_planned() || meeting.row->is_cancelled()) return view;
  const Outcome& outcome = *meeting.outcome;
  if (!outcome.reason.empty()) view["reason"] = reason_for(caller, snapshot, outcome.reason);
  if (!outcome.held_back.empty()) view["held_back"] = outcome.held_back;
  for (const auto& [date, reason] : outcome.skipped)
    view["skipped"].push_back({{"date", date}, {"reason", reason_for(caller, snapshot, reason)}});
  return view;
}

Json view_of(const Call& call, const AuditEntry& entry) {
  const Snapshot& snapshot = *call.snapshot;
  const auto name_by_id = [&](const std::string& id) {
    const Entity* person = snapshot.staff->find(EntityKind::person, id);
    return person != nullptr && person->id == id ? person->name() : kFormerColleague;
  };
  Json view{{"at", utc_text(entry.at)}, {"action", entry.action}, {"kind", entry.kind}, {"id", entry.subject}};
  if (entry.kind == name_of(EntityKind::meeting) && !may_see_meeting(call, entry.subject)) return view;
  view["by"] = entry.actor.empty() ? "almanac" : name_by_id(entry.actor);
  view.update(Json::parse(entry.detail));
  set_texts(view, "people", mapped(texts_at(view, "people"), name_by_id));
  return view;
}

Json view_of(const Call& call, const Credential& credential) {
  return {{"id", credential.id},
          {"label", credential.label},
          {"made", utc_text(*credential.made)},
          {"expires", utc_text(*credential.made + credential.lifetime)},
          {"current", credential.id == call.credential->id}};
}

std::optional<Reply> reply_with(const Call& call, const Snapshot& snapshot, EntityKind kind, const std::string& id,
                                int status) {
  const MeetingCase* meeting = kind == EntityKind::meeting ? snapshot.meeting(id) : nullptr;
  const Entity* entity = meeting != nullptr             ? &meeting->row->entity
                         : kind == EntityKind::settings ? &snapshot.staff->settings()
                                                        : snapshot.staff->find(kind, id);
  if (entity == nullptr) return std::nullopt;
  Reply reply = json_reply(
      status, meeting != nullptr ? view_of(call, snapshot, *meeting) : view_of(call, snapshot, kind, *entity));
  reply.headers = {{"ETag", entity_tag_of(*entity, call.services.keeper.folder().vault())}};
  if (status == 201)
    reply.headers.emplace_back("Location",
                               fmt::format("/api/v1/{}/{}", list_name_of(kind), percent_encoded(entity->id)));
  return reply;
}

}  // namespace almanac::service
