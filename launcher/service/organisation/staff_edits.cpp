#include "launcher/service/organisation/staff_edits.hpp"

#include <regex>
#include "common/formats/plans/plan_values.hpp"
#include "common/record/invites.hpp"
#include "common/record/renaming.hpp"
#include "common/support/addresses.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/service/organisation/meeting_edits.hpp"
#include "launcher/service/organisation/new_mistakes.hpp"
#include "launcher/service/organisation/news.hpp"
#include "launcher/service/organisation/references.hpp"
#include "launcher/service/organisation/secrets.hpp"
#include "launcher/store/sqlite/audit_log.hpp"
#include "launcher/store/sqlite/credentials.hpp"
#include "launcher/store/sqlite/record_tables.hpp"

namespace almanac::service {
namespace {

constexpr std::size_t kMostCalendars = 10;

void check_name(const Staff& staff, EntityKind kind, const Entity& entity) {
  const std::string name = folded(entity.name());
  const Entity* other = kind == EntityKind::person ? staff.find(kind, entity.name()) : nullptr;
  if (other != nullptr && other->id != entity.id)
    throw Rejection(422, "name", "another person has this as their name, address or id. Tell them apart.");
  const bool is_reserved = kind == EntityKind::room
                               ? name == "any" || name == "each office"
                               : kind == EntityKind::person && (name == "everyone" || name == "me");
  if (is_reserved || name == kFormerColleague || name_in_person(name) != name)
    throw Rejection(422, "name", "this has a meaning of its own in almanac. Choose another name.");
}

// The record and the past know people and rooms by name, so whoever took a name too early would read what its last
// bearer had.
void check_name_is_free(ReadTransaction& sql, const Snapshot& snapshot, EntityKind kind, const std::string& name) {
  if (snapshot.staff->named(EntityKind::former, name) != nullptr)
    throw Rejection(
        409, "name",
        "one who had this name is still being removed. Try again once their meetings have been taken back.");
  if (snapshot.planned_staff != snapshot.staff->version && !snapshot.record.uids_of(name).empty())
    throw Rejection(409, "name", "this name was in use until just now. Try again in a few seconds.");
  if (kind != EntityKind::person) return;
  const auto took_place_there = [&](const Invite& invite) {
    return is_in(name, invite.attendees) && !is_in(name, people_named_in(invite));
  };
  const auto has_it = [&](const std::string& uid) {
    return std::ranges::any_of(snapshot.record.dossier(uid)->part.invites, took_place_there);
  };
  if (std::ranges::any_of(snapshot.record.uids_of(name), has_it) ||
      std::ranges::any_of(past_of_reader(sql, name, {0, kEndOfTime}), took_place_there, &PastInvite::invite))
    throw Rejection(422, "name", "past meetings were in a room of this name. Choose another, or add a surname.");
}

// Only meetings that are over or cancelled can still name a group that is gone. They must not come to mean another.
void name_people_for_lost_groups(Amendment& change, const Snapshot& before) {
  for (auto& [id, meeting] : change.next.meetings) {
    const MeetingCase& old = *before.meeting(id);
    if (std::tie(old.row->people, old.row->choosable) == std::tie(meeting.row->people, meeting.row->choosable))
      continue;
    std::set<std::string> people = insiders_of(before, old);
    std::erase_if(people, [&](const std::string& name) { return !old.row->concerns(name); });
    Entity entity = meeting.row->entity;
    for (const char* key : {"optional", "essential", "choose"}) entity.keys.erase(key);
    set_texts(entity.keys, "attendees", {people.begin(), people.end()});
    meeting.row = MeetingRow::of(std::move(entity), *change.next.staff);
  }
}

// A file could be any that the service can read, so only an imported plan may name one.
void check_addresses(const Json& old_keys, const Json& keys, const std::string& key) {
  const std::vector<std::string> addresses = texts_at(keys, key);
  if (addresses.size() > kMostCalendars)
    throw Rejection(422, key, fmt::format("give up to {} addresses.", kMostCalendars));
  for (const std::string& address : addresses) {
    if (is_in(address, texts_at(old_keys, key))) continue;
    if (const std::optional<std::string> fault = fault_in_web_address(address)) throw Rejection(422, key, *fault);
    // The plan's reader would take what follows for a further address, or for a file.
    if (std::regex_search(address, std::regex(R"([,;] |[,; ][a-zA-Z]{2,8}://)")))
      throw Rejection(422, key, "give each address as an item of a list.");
  }
}

void write_exact_names(const Staff& staff, EntityKind kind, Json& keys) {
  if (const Entity* office = staff.find(EntityKind::office, text_at(keys, "office"))) keys["office"] = office->name();
  for (const char* key : {"members", "assistants"}) {
    const Field list{.kind = Field::Kind::text, .text = joined(texts_at(keys, key), "\n")};
    set_texts(keys, key, mapped(staff.context.people.names_in(&list), [&](const std::string& name) {
                return staff.exact_name(name);
              }));
  }
  for (const std::string& name : texts_at(keys, "assistants")) {
    if (staff.named(EntityKind::person, name) == nullptr)
      throw Rejection(422, "assistants", fmt::format("unknown person {}. Name single people.", in_quotes(name)));
  }
  if (kind != EntityKind::person || !keys.contains("role")) return;
  const std::string role = folded(text_at(keys, "role"));
  if (role != "member" && role != "administrator") throw Rejection(422, "role", "write member or administrator.");
  role == "member" ? void(keys.erase("role")) : void(keys["role"] = role);
}

// People paste the address of the calendar itself.
void cut_down_to_hosts(Json& keys) {
  set_texts(keys, "allowed_hosts", mapped(texts_at(keys, "allowed_hosts"), [](const std::string& host) {
              return std::regex_replace(host, std::regex(R"(^\w+://([^/]*@)?|/.*$)"), "");
            }));
}

std::vector<const char*> needed_keys(EntityKind kind) {
  if (kind == EntityKind::settings) return {"from", "to", "zone"};
  if (kind == EntityKind::room) return {"name", "capacity"};
  if (kind == EntityKind::group) return {"name", "members"};
  return {"name"};
}

void refuse_to_lose_the_last_administrator(const Snapshot& before, const Amendment& change) {
  const auto loses_all_by = [&](Seconds time) {
    return change.next.staff->administrators(time).empty() && !before.staff->administrators(time).empty();
  };
  if (loses_all_by(change.now)) throw Rejection(409, "role", "there must be an administrator. Make another one first.");
  if (loses_all_by(kEndOfTime))
    throw Rejection(409, "leaves", "then no administrator would stay. Make another one first, who has no last day.");
}

void hand_meetings_on(Amendment& change, const Caller& caller, const std::string& name,
                      const Inheritance& inheritance) {
  for (const auto& [id, meeting] : change.next.meetings) {
    const RowPointer row = meeting.row;
    if (row->is_cancelled() || (!row->concerns(name) && row->request.owner != name)) continue;
    std::vector<std::string> others = row->people;
    others.insert(others.end(), row->choosable.begin(), row->choosable.end());
    const bool was_in_it = std::erase(others, name) > 0;
    const bool is_theirs = row->request.owner == name;
    if ((was_in_it && others.size() < 2 && row->request.with_chosen_of.empty()) || (is_theirs && inheritance.cancels)) {
      if (!is_over(change.next, meeting, change.now) || others.empty()) cancel_meeting(change, id);
    } else if (is_theirs) {
      // An heir who is not in a private meeting is not to read it.
      const bool takes_the_heir =
          inheritance.heir != nullptr && (!row->is_private() || row->asks(inheritance.heir->name()));
      MeetingDraft draft{row->entity, {"owner"}};
      draft.entity.keys["owner"] = takes_the_heir   ? inheritance.heir->name()
                                   : others.empty() ? caller.name
                                                    : others.front();
      save_meeting(change, std::move(draft));
    }
  }
}

// A group that they leave empty goes too.
void take_person_out(Amendment& change, StaffEntities& entities, const std::string& name) {
  replace_name(change, entities, EntityKind::person, name, "");
  const auto is_empty = [](const EntityPointer& group) { return !group->keys.contains("members"); };
  for (std::vector<EntityPointer>& groups = entities[EntityKind::group]; std::ranges::any_of(groups, is_empty);) {
    const EntityPointer group = *std::ranges::find_if(groups, is_empty);
    entities.remove(EntityKind::group, group->id);
    replace_name(change, entities, EntityKind::group, group->name(), "");
    change.log("removed", EntityKind::group, group->id);
  }
}

void check_id_is_free(ReadTransaction& sql, const Staff& staff, const std::string& id) {
  for (const EntityKind kind : {EntityKind::person, EntityKind::room, EntityKind::former}) {
    if (staff.find(kind, id) != nullptr)
      throw Rejection(409, "id", "another has this id. Choose another, or leave it out.");
  }
  // What is kept of the past knows a removed person by their id.
  if (!read_audit_log(sql, {name_of(EntityKind::person), id, "", INT64_MAX, 1}).empty())
    throw Rejection(409, "id", "a person who was removed had this id. Choose another, or leave it out.");
}

void put_draft(Amendment& change, const Snapshot& before, StaffDraft& draft, StaffEntities& entities) try {
  Entity& entity = draft.entity;
  const bool is_new = draft.is_new();
  const bool has_a_new_name = draft.kind != EntityKind::settings && is_in("name", draft.changed);
  if (is_new && !entity.id.empty()) check_id_is_free(change.sql, *before.staff, entity.id);
  if ((draft.kind == EntityKind::person || draft.kind == EntityKind::room) && has_a_new_name)
    check_name_is_free(change.sql, before, draft.kind, entity.name());
  if (entity.id.empty()) entity.id = change.next.new_id(draft.kind);
  entity.version = ++change.next.changes;
  if (is_new) entity.made = entity.version;
  entities.set(draft.kind, entity);
  entities.holidays.merge(draft.holidays);
  if (!is_new && has_a_new_name)
    replace_name(change, entities, draft.kind, before.staff->find(draft.kind, entity.id)->name(), entity.name());
  // A link that went to the old address is no longer theirs to use.
  if (draft.kind == EntityKind::person && is_in("email", draft.changed))
    end_credentials(change.sql, entity.id, Credential::Kind::sign_in_link);
  change.log(is_new ? "added" : "changed", draft.kind, entity.id, {{"keys", draft.changed}});
} catch (const Rejection& rejection) {
  throw rejection.at(draft.place);
}

}  // namespace

StaffDraft draft_entity(const Staff& staff, const Caller& caller, EntityKind kind, const Entity* old,
                        const Json& request, const Vault& vault) {
  StaffDraft draft{kind, old != nullptr ? *old : Entity()};
  Entity& entity = draft.entity;
  Patched patched = Patched::of(kind, entity.keys, request);
  // A reply may be edited and sent back, with the addresses as it showed them.
  if (old != nullptr && patched.has_changed("calendar") &&
      value_at(patched.keys, "calendar") == value_at(visible_keys(caller, kind, entity), "calendar"))
    patched.keys["calendar"] = entity.keys["calendar"];
  if (old != nullptr && !patched.id.empty() && patched.id != entity.id)
    throw Rejection(422, "id", "an id never changes. Leave it out.");
  if (old == nullptr && !(entity.id = patched.id).empty()) check_new_id(entity.id);
  std::vector<FieldError> missing;
  for (const char* key : needed_keys(kind)) {
    if (!patched.keys.contains(key)) missing.push_back({key, "this is missing or empty. Add it."});
  }
  reject_if_any(std::move(missing));
  write_exact_names(staff, kind, patched.keys);
  cut_down_to_hosts(patched.keys);
  std::erase_if(patched.changed,
                [&](const std::string& key) { return value_at(patched.keys, key) == value_at(entity.keys, key); });
  if (kind == EntityKind::person) check_keys_of_person(caller, entity, patched);
  take_in_addresses(kind, patched, caller.is_administrator, vault, entity);
  for (const char* key : {"calendar", "holidays"}) check_addresses(entity.keys, patched.keys, key);
  entity.keys = patched.keys;
  const Entity* same = kind == EntityKind::person ? staff.named(kind, text_at(entity.keys, "email")) : nullptr;
  if (patched.has_changed("email") && same != nullptr && same->id != entity.id)
    throw Rejection(422, "email",
                    fmt::format("{} has this address already. Give each person their own.", same->name()));
  if (patched.has_changed("name") && kind != EntityKind::settings) check_name(staff, kind, entity);
  for (const std::string& address : texts_at(entity.keys, "holidays")) {
    if (!staff.entities.holidays.contains(address)) draft.holidays[address];
  }
  draft.changed = std::move(patched.changed);
  return draft;
}

std::string save_entity(Amendment& change, const Caller& caller, StaffDraft draft) {
  if (draft.is_new() || !draft.changed.empty()) save_entities(change, caller, std::span(&draft, 1));
  return draft.entity.id;
}

void save_entities(Amendment& change, const Caller& caller, std::span<StaffDraft> drafts) {
  const Snapshot before = change.next;
  StaffEntities entities = before.staff->entities;
  for (StaffDraft& draft : drafts) put_draft(change, before, draft, entities);
  change.set_staff(std::move(entities));
  refuse_new_mistakes(before, change, caller, drafts, /*is_removal=*/false);
  refuse_to_lose_the_last_administrator(before, change);
  for (const char* key : {"from", "to", "slot"}) {
    if (is_in(key, drafts.front().changed)) check_size_of_plan(change.next, change.now, key);
  }
}

void remove_entity(Amendment& change, const Caller& caller, EntityKind kind, const Entity& entity,
                   const Inheritance& inheritance) {
  const Snapshot before = change.next;
  StaffEntities entities = before.staff->entities;
  entities.remove(kind, entity.id);
  if (kind == EntityKind::person || kind == EntityKind::room) {
    Entity former{entity.id, entity.made, entity.version, {{"name", entity.name()}}, entity.internal};
    if (kind == EntityKind::person) former.keys["email"] = before.staff->person(entity).email;
    entities.set(EntityKind::former, std::move(former));
  }
  if (kind == EntityKind::person) {
    hand_meetings_on(change, caller, entity.name(), inheritance);
    take_person_out(change, entities, entity.name());
    end_all_credentials(change.sql, entity.id);
    forget_news_read_by(change.sql, entity.id);
  }
  change.set_staff(std::move(entities));
  // No meeting may keep a person from being removed. One that now has a mistake is held back, and its owner is told.
  if (kind != EntityKind::person)
    refuse_new_mistakes(before, change, caller, std::array{StaffDraft{kind, entity}}, /*is_removal=*/true);
  if (kind == EntityKind::group) name_people_for_lost_groups(change, before);
  refuse_to_lose_the_last_administrator(before, change);
  change.log("removed", kind, entity.id);
}

}  // namespace almanac::service
