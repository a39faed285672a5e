#include "launcher/service/work/housekeeping.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/service/organisation/meeting_edits.hpp"
#include "launcher/service/organisation/staff_edits.hpp"
#include "launcher/store/sqlite/audit_log.hpp"
#include "launcher/store/sqlite/credentials.hpp"
#include "launcher/store/sqlite/entity_table.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/record_tables.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

// A run looks back a week, for a weekly limit and for copies that were dragged.
constexpr Seconds kKeptInMemory = 8 * kDay;
constexpr Seconds kKeptOnDisk = 400 * kDay;

// A meeting that others still name stays with them.
std::set<std::string> meetings_to_retire(const Snapshot& snapshot, Seconds before) {
  std::set<std::string> with_later_invites;
  for (const auto& [uid, dossier] : snapshot.record.dossiers()) {
    if (std::ranges::any_of(dossier->part.invites, [&](const Invite& invite) { return invite.time.ends >= before; }))
      with_later_invites.insert(dossier->meeting);
  }
  std::set<std::string> ids;
  for (const auto& [id, meeting] : snapshot.meetings) {
    const bool has_ended = meeting.row->is_cancelled() ? meeting.row->entity.internal.at("cancelled") < before
                                                       : is_over(snapshot, meeting, before);
    if (has_ended && meeting.is_planned() && !with_later_invites.contains(id)) ids.insert(id);
  }
  for (std::size_t count = 0; std::exchange(count, ids.size()) != ids.size();) {
    for (const auto& [id, meeting] : snapshot.meetings) {
      if (!ids.contains(id) && !meeting.row->is_cancelled())
        std::ranges::for_each(meeting.row->links(), [&](const std::string& other) { ids.erase(other); });
    }
  }
  return ids;
}

// It names people only by id, so that no later change of a name has to find it.
Json retired_form_of(const Snapshot& snapshot, const MeetingCase& meeting, Seconds now) {
  const auto id_of = [&](const std::string& name) {
    const Entity* person = snapshot.staff->named(EntityKind::person, name);
    return person == nullptr ? "" : person->id;
  };
  Json keys = Json::object();
  for (const char* key : {"title", "length", "repeat", "location", "notes", "link", "private"}) {
    if (meeting.row->entity.keys.contains(key)) keys[key] = meeting.row->entity.keys[key];
  }
  return {{"keys", keys},
          {"state", kStateNames.at(static_cast<std::size_t>(meeting.state()))},
          {"since", now},
          {"owner", id_of(meeting.row->request.owner)},
          {"insiders", mapped(insiders_of(snapshot, meeting), id_of)}};
}

// A meeting that is held back keeps those whom it was sent to, even if they have been removed.
bool is_still_invited(const Snapshot& snapshot, const std::string& name) {
  return std::ranges::any_of(snapshot.record.uids_of(name), [&](const std::string& uid) {
    return std::ranges::any_of(standing_invites(snapshot.record.dossier(uid)->part.invites), [&](const Invite* invite) {
      return invite->time.begins > snapshot.record.now && is_in(name, invite->attendees);
    });
  });
}

}  // namespace

void hand_on_private_meetings(Amendment& change) {
  const Staff& staff = *change.next.staff;
  const auto is_here = [&](const std::string& name) {
    const Entity* person = staff.named(EntityKind::person, name);
    return person != nullptr && !staff.has_left(*person, change.now);
  };
  for (const auto& [id, meeting] : change.next.meetings) {
    const RowPointer row = meeting.row;
    if (!row->is_private() || row->is_cancelled() || is_here(row->request.owner) ||
        is_over(change.next, meeting, change.now))
      continue;
    const auto heir = std::ranges::find_if(row->people, is_here);
    if (heir == row->people.end()) continue;
    MeetingDraft draft{row->entity, {"owner"}};
    draft.entity.keys["owner"] = *heir;
    save_meeting(change, std::move(draft));
  }
}

void retire_the_past(Amendment& change) {
  Snapshot& snapshot = change.next;
  const Seconds before = std::min(change.now, snapshot.staff->dates(change.now).window.begins) - kKeptInMemory;
  const std::set<std::string> retired = meetings_to_retire(snapshot, before);
  for (const std::string& id : retired) {
    put(change.sql, Shelf::retired, id, json_text(retired_form_of(snapshot, *snapshot.meeting(id), change.now)));
    snapshot.meetings.erase(id);
  }
  for (const auto& [uid, present] : DividedRecord::Dossiers(snapshot.record.dossiers())) {
    if (retired.contains(present->meeting)) {
      snapshot.record.set(uid, nullptr);
    } else if (std::ranges::any_of(present->part.invites,
                                   [&](const Invite& invite) { return invite.time.ends < before; })) {
      Dossier dossier = *present;
      dossier.forget_before(before);
      const bool is_spent = dossier.part.invites.empty() && dossier.part.identities.empty();
      if (dossier != *present)
        snapshot.record.set(uid, is_spent ? nullptr : std::make_shared<const Dossier>(std::move(dossier)));
    }
  }
  delete_past_before(change.sql, change.now - kKeptOnDisk);
  delete_retired_before(change.sql, change.now - kKeptOnDisk);
  delete_audit_before(change.sql, change.now - kKeptOnDisk);
  settle_credentials(change.sql, change.now);
}

std::vector<EntityPointer> ready_to_be_forgotten(ReadTransaction& sql, const Snapshot& snapshot) {
  std::vector<EntityPointer> ready = snapshot.staff->entities[EntityKind::former];
  if (ready.empty() || snapshot.planned_staff != snapshot.staff->version) return {};
  const std::vector<OutboxEntry> outbox = whole_outbox(sql);
  std::erase_if(ready, [&](const EntityPointer& former) {
    return is_in(former->name(), outbox, &OutboxEntry::name) || is_still_invited(snapshot, former->name());
  });
  return ready;
}

NewNames names_of_the_forgotten(const std::vector<EntityPointer>& forgotten) {
  NewNames names;
  for (const EntityPointer& former : forgotten) {
    if (former->keys.contains("email")) names[former->name()] = kFormerColleague;
  }
  return names;
}

void forget(Amendment& change, const std::vector<EntityPointer>& forgotten) {
  if (forgotten.empty()) return;
  StaffEntities entities = change.next.staff->entities;
  for (const EntityPointer& former : forgotten) {
    entities.remove(EntityKind::former, former->id);
    erase(change.sql, Shelf::ledgers, former->name());
    const std::string email = text_at(former->keys, "email");
    if (!email.empty() && change.next.staff->named(EntityKind::person, email) == nullptr)
      erase(change.sql, Shelf::told, lower_case(email));
    delete_audit_about(change.sql, former->id, former->name());
    delete_retired_of(change.sql, former->id);
  }
  change.set_staff_without_planning(std::move(entities));
}

}  // namespace almanac::service
