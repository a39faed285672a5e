#include "launcher/service/organisation/meeting_edits.hpp"

#include "common/explain/mistake_text.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/service/organisation/plan_fields.hpp"
#include "launcher/service/organisation/teams.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

constexpr std::ptrdiff_t kMostMeetingsOfAMember = 500;

// Half of the engine's limit, so that people can still join the groups.
constexpr std::size_t kMostOffersOfAll = 50'000'000;
constexpr std::size_t kMostOccurrencesOfAll = 50'000;

// A meeting that the caller may not see is unknown to them.
std::string id_of_link(const Snapshot& snapshot, const Caller& caller, const std::string& key,
                       const std::string& text) {
  std::vector<std::string> ids;
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (meeting.row->is_cancelled() || !may_see(caller, snapshot, meeting)) continue;
    if (id == text) return id;
    if (folded(meeting.row->request.title) == folded(text)) ids.push_back(id);
  }
  if (ids.empty())
    throw Rejection(
        422, key,
        fmt::format("unknown meeting {}. Name each by its id or title, as an item of a list.", in_quotes(text)));
  if (ids.size() > 1)
    throw Rejection(
        422, key,
        fmt::format("{} meetings are called {}. Name one by its id: {}.", ids.size(), in_quotes(text), listed(ids)));
  return ids.front();
}

void resolve_links(const Snapshot& snapshot, const Caller& caller, const Json& old_keys, Json& keys) {
  for (const char* key : kLinkKeys) {
    const std::vector<std::string> known = texts_at(old_keys, key);
    set_texts(keys, key, mapped(texts_at(keys, key), [&](const std::string& text) {
                return is_in(text, known) ? text : id_of_link(snapshot, caller, key, text);
              }));
  }
}

void fix_dates(const Staff& staff, const Team::Request& request, Seconds now, Json& keys) {
  Team team = staff.bare_team;
  team.meetings = {request};
  const Team::Request fixed = with_fixed_dates(std::move(team), {now}).meetings.front();
  if (request.earliest && request.earliest->day) keys["earliest"] = moment_text(*fixed.earliest);
  if (request.latest && request.latest->day) keys["latest"] = moment_text(*fixed.latest);
}

// A bare date includes its day.
Seconds end_of(const Moment& latest, const Zone& zone) {
  return latest.utc(zone) + (latest.wall_clock % kDay == 0 && !latest.offset ? kDay : 0);
}

void refuse_the_past(const Staff& staff, const Team::Request& request, const Patched& patched, Seconds now) {
  const Zone zone = request.zone.value_or(staff.team.zone);
  if (patched.has_changed("latest") && request.latest && end_of(*request.latest, zone) <= now && !request.repeat)
    throw Rejection(422, "latest", "this is past. Give a time to come.");
  if (patched.has_changed("pinned") && request.pinned && request.pinned->has_time && request.pinned->utc(zone) < now &&
      !request.repeat)
    throw Rejection(422, "pinned", "this is past. Give a time to come.");
}

std::string field_for(const Mistake& mistake, const Patched& patched) {
  if (mistake.wrong == Wrong::no_attendees) return "attendees";
  if (mistake.wrong == Wrong::no_time_within_dates) return patched.keys.contains("latest") ? "latest" : "earliest";
  return !mistake.path.key.empty() ? mistake.path.key : patched.changed.empty() ? "body" : patched.changed.front();
}

// Only its own people are laid out, unless a name is unknown: the hint for that needs all names.
void validate_meeting(const Snapshot& snapshot, const Caller& caller, const std::string& id, const Patched& patched,
                      Seconds now) {
  Team team = team_for(snapshot, with_linked(snapshot, {id}));
  std::vector<Mistake> mistakes = validate(team, occasion_for(snapshot, now));
  if (is_in(Wrong::unknown_name, mistakes, &Mistake::wrong)) {
    const Team& all = snapshot.staff->team;
    std::tie(team.people, team.groups, team.rooms) = std::tie(all.people, all.groups, all.rooms);
    mistakes = validate(team, occasion_for(snapshot, now));
  }
  const bool sees_all = std::ranges::all_of(team.meetings, [&](const Team::Request& one) {
    return one.id == id || may_see(caller, snapshot, *snapshot.meeting(one.id));
  });
  std::vector<FieldError> errors;
  for (const Mistake& mistake : mistakes) {
    if (mistake.is_only_doubtful()) continue;
    const bool is_its_own = mistake.path.list == "meetings" && team.meetings[mistake.path.index].id == id;
    const std::string text = replaced(text_of(mistake), ", or add it to the plan.", ".");
    // The wording of an order or a panel names the other meeting.
    const bool may_name_another =
        !is_its_own || is_in(mistake.path.key, kLinkKeys) || mistake.path.key.ends_with("_gap");
    errors.push_back(
        {is_its_own ? field_for(mistake, patched) : field_for({}, patched),
         sees_all || !may_name_another ? text : "this does not fit another meeting that is linked to it."});
  }
  reject_if_any(std::move(errors));
}

// An invitation names the meetings that it comes after.
void refuse_to_reveal_titles(const Snapshot& snapshot, const std::string& id, const Patched& patched) {
  for (const std::string& one : with_linked(snapshot, {id})) {
    const MeetingRow& later = *snapshot.meeting(one)->row;
    for (const std::string& other : later.request.after) {
      const MeetingCase* earlier = snapshot.meeting(other);
      if (earlier == nullptr || !earlier->row->is_private() || (one != id && other != id)) continue;
      const auto is_in_it = [&](const std::string& name) { return is_an_insider(name, snapshot, *earlier); };
      if (!std::ranges::all_of(later.people, is_in_it) || !std::ranges::all_of(later.choosable, is_in_it))
        throw Rejection(422, one == id ? "after" : field_for({}, patched),
                        "the invitation to a meeting names the one that it comes after. So a private meeting can be "
                        "followed only by its own people. Use `earliest` in place of `after`.");
    }
  }
}

Json with_own_name(Json keys, const Caller& caller) {
  for (const char* key : {"attendees", "optional", "essential"}) {
    set_texts(keys, key, mapped(texts_at(keys, key), [&](const std::string& name) {
                return folded(name) == "me" ? caller.name : name;
              }));
  }
  return keys;
}

// One that is cancelled stays in memory for some days, and so counts a little.
void check_share_of_owner(const Snapshot& snapshot, const std::string& owner) {
  constexpr std::ptrdiff_t kCancelledForOne = 10;
  std::ptrdiff_t weight = 0;
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (meeting.row->request.owner == owner) weight += meeting.row->is_cancelled() ? 1 : kCancelledForOne;
  }
  if (weight / kCancelledForOne > kMostMeetingsOfAMember)
    throw Rejection(422, "owner",
                    fmt::format("one person may own up to {} meetings at a time. Cancel some, or use `repeat`.",
                                kMostMeetingsOfAMember));
}

}  // namespace

void check_size_of_plan(const Snapshot& snapshot, Seconds now, const std::string& field) {
  const Interval days = snapshot.staff->dates(now).days;
  std::size_t attendances = 0;
  std::size_t occurrences = 0;
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (meeting.row->is_cancelled()) continue;
    attendances += meeting.row->people.size() + meeting.row->choosable.size();
    const std::optional<Repeat>& repeat = meeting.row->request.repeat;
    occurrences += 1 + (repeat ? (days.ends - days.begins) / kDay / std::max(1, repeat->longest_period()) : 0);
  }
  if (attendances * ((days.ends - days.begins) / kMinute / snapshot.staff->team.slot_minutes) > kMostOffersOfAll ||
      occurrences > kMostOccurrencesOfAll)
    throw Rejection(422, field,
                    "with this, the organisation has more meetings than the service plans at once. An administrator "
                    "can plan less far ahead, or use a longer `slot`.");
}

bool is_over(const Snapshot& snapshot, const MeetingCase& meeting, Seconds time) {
  const Team::Request& request = meeting.row->request;
  const Zone zone = request.zone.value_or(snapshot.staff->team.zone);
  const std::vector<const Invite*> invites = standing_invites(snapshot.invites_of(meeting));
  if (std::ranges::any_of(invites, [&](const Invite* invite) { return invite->time.begins >= time; })) return false;
  return (request.latest && end_of(*request.latest, zone) <= time) ||
         (!request.repeat && (!invites.empty() || (request.pinned && request.pinned->utc(zone) < time)));
}

bool has_taken_place(const Snapshot& snapshot, const MeetingCase& meeting, Seconds now) {
  return !meeting.row->request.repeat &&
         std::ranges::any_of(standing_invites(snapshot.invites_of(meeting)),
                             [&](const Invite* invite) { return invite->time.begins < now; });
}

std::string date_of(const Recurrence& occurrence) {
  return date_text(occurrence.standing ? occurrence.standing_wall_clock() : occurrence.period.value_or(0) * kDay);
}

Json request_to_pin(const MeetingRow& row, const Invite& occurrence, Seconds time) {
  if (!occurrence.series) return {{"pinned", utc_text(time)}};
  // An exception that the period has may stand under any of its dates, in any spelling.
  Json exceptions = Json::object();
  const Json& stated = value_at(row.entity.keys, "except");
  for (auto old = stated.begin(); stated.is_object() && old != stated.end(); ++old) exceptions[old.key()] = nullptr;
  for (const auto& [day, moved_to] : row.request.exceptions) {
    if (occurrence.series->repeat.period_of(day_of(day)) != occurrence.series->period)
      exceptions[date_text(day)] = moved_to ? moment_text(*moved_to) : "skip";
  }
  exceptions[date_of(*occurrence.series)] = utc_text(time);
  return {{"except", exceptions}};
}

MeetingDraft without_pins(const MeetingRow& row) {
  MeetingDraft draft{row.entity};
  draft.entity.keys.erase(row.request.repeat ? "except" : "pinned");
  for (const auto& [day, moved_to] : row.request.exceptions) {
    if (!moved_to) draft.entity.keys["except"][date_text(day)] = "skip";
  }
  return draft;
}

void check_new_id(const std::string& id) {
  constexpr std::size_t kLongestId = 100;
  const auto fits = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_'; };
  if (is_in(lower_case(id), std::array{"preview", "me", "everyone"}))
    throw Rejection(422, "id", "this word has a meaning of its own in almanac. Choose another, or leave the id out.");
  if (id.size() > kLongestId || !std::ranges::all_of(id, fits))
    throw Rejection(
        422, "id",
        fmt::format("write up to {} letters, digits, dashes and underscores, or leave the id out.", kLongestId));
}

Snapshot with_draft(Snapshot snapshot, const MeetingDraft& draft) {
  Entity entity = draft.entity;
  entity.version = ++snapshot.changes;
  if (entity.made == 0) entity.made = entity.version;
  snapshot.meetings[draft.entity.id].row = MeetingRow::of(std::move(entity), *snapshot.staff);
  return snapshot;
}

MeetingDraft draft_meeting(const Snapshot& snapshot, const Caller& caller, const std::string& id, const Json& request,
                           Seconds now) {
  const MeetingCase* old = snapshot.meeting(id);
  Entity entity = old != nullptr ? old->row->entity : Entity{.id = id, .keys = {{"owner", caller.name}}};
  if (old != nullptr && old->row->is_cancelled()) throw Rejection(409, "This meeting is cancelled. Ask for a new one.");
  if (old != nullptr && has_taken_place(snapshot, *old, now))
    throw Rejection(409, "This meeting has begun, or is over. Ask for a new one.");
  if (text_at(request, "state") == "cancelled")
    throw Rejection(422, "state", "this cannot be set. To cancel a meeting, send DELETE.");
  Patched patched = Patched::of(EntityKind::meeting, entity.keys, request);
  if (old != nullptr && !patched.id.empty() && patched.id != id)
    throw Rejection(422, "id", "an id never changes. Leave it out.");
  std::vector<FieldError> missing;
  for (const char* key : {"title", "length", "owner"}) {
    if (!patched.keys.contains(key) && (old == nullptr || entity.keys.contains(key)))
      missing.push_back({key, "this is missing or empty. Add it."});
  }
  reject_if_any(std::move(missing));
  resolve_links(snapshot, caller, entity.keys, patched.keys);
  const Json old_keys = std::exchange(entity.keys, with_own_name(patched.keys, caller));
  Problems problems;
  const MeetingRow row(entity, *snapshot.staff, problems);
  reject_if_any(errors_in(problems));
  write_names(row.request, entity.keys);
  fix_dates(*snapshot.staff, row.request, now, entity.keys);
  // An address in place of a name is no change.
  std::erase_if(patched.changed,
                [&](const std::string& key) { return value_at(entity.keys, key) == value_at(old_keys, key); });
  if (patched.has_changed("owner") && snapshot.staff->named(EntityKind::person, row.request.owner) == nullptr)
    throw Rejection(422, "owner", fmt::format("unknown person {}. Name one person.", in_quotes(row.request.owner)));
  check_keys_of_meeting(caller, snapshot, old, row, patched);
  MeetingDraft draft{std::move(entity), patched.changed};
  const Snapshot next = with_draft(snapshot, draft);
  refuse_the_past(*snapshot.staff, next.meeting(id)->row->request, patched, now);
  validate_meeting(next, caller, id, patched, now);
  refuse_to_reveal_titles(next, id, patched);
  if (old == nullptr || row.parties.size() > old->row->parties.size() || patched.has_changed("repeat"))
    check_size_of_plan(next, now, "attendees");
  if (!caller.is_administrator && (old == nullptr || patched.has_changed("owner")))
    check_share_of_owner(next, row.request.owner);
  return draft;
}

std::string ask_for_meeting(Amendment& change, const Caller& caller, const Json& request) {
  const auto is_taken = [&](const std::string& id) {
    return std::ranges::any_of(change.next.meetings,
                               [&](const auto& one) { return equal_ignoring_case(one.first, id); }) ||
           get(change.sql, Shelf::retired, id);
  };
  std::string id = Patched::of(EntityKind::meeting, Json::object(), request).id;
  if (!id.empty()) check_new_id(id);
  if (!id.empty() && is_taken(id))
    throw Rejection(409, "id", "another meeting has this id. Choose another, or leave it out.");
  while (id.empty() || is_taken(id)) id = change.next.new_id(EntityKind::meeting);
  change.set_meeting(draft_meeting(change.next, caller, id, request, change.now).entity);
  change.log("asked", EntityKind::meeting, id);
  return id;
}

void save_meeting(Amendment& change, MeetingDraft draft) {
  if (draft.changed.empty()) return;
  change.log("changed", EntityKind::meeting, draft.entity.id, {{"keys", draft.changed}});
  change.set_meeting(std::move(draft.entity));
}

void cancel_meeting(Amendment& change, const std::string& id) {
  Entity entity = change.next.meetings.at(id).row->entity;
  if (entity.internal.contains("cancelled")) return;
  entity.internal["cancelled"] = change.now;
  change.set_meeting(std::move(entity));
  change.log("cancelled", EntityKind::meeting, id);
  for (const auto& [other, meeting] : change.next.meetings) {
    if (meeting.row->is_cancelled() || !is_in(id, meeting.row->links())) continue;
    MeetingDraft follower{meeting.row->entity};
    for (const char* key : kLinkKeys) {
      std::vector<std::string> links = texts_at(follower.entity.keys, key);
      if (std::erase(links, id) > 0) follower.changed.emplace_back(key);
      set_texts(follower.entity.keys, key, links);
    }
    for (const char* key : {"min_gap", "max_gap"}) {
      if (!follower.entity.keys.contains("after")) follower.entity.keys.erase(key);
    }
    save_meeting(change, std::move(follower));
  }
}

}  // namespace almanac::service
