#include "launcher/service/organisation/references.hpp"

#include "common/support/lists.hpp"

namespace almanac::service {
namespace {

void replace_in_key(StaffEntities& entities, EntityKind kind, const std::string& key, const std::string& old,
                    const std::string& name) {
  for (EntityPointer& entity : entities[kind]) {
    std::vector<std::string> names = texts_at(entity->keys, key);
    if (!is_in(old, names)) continue;
    std::ranges::replace(names, old, name);
    std::erase(names, "");
    Entity changed = *entity;
    changed.keys[key].is_string() && !names.empty() ? void(changed.keys[key] = name)
                                                    : set_texts(changed.keys, key, names);
    entity = std::make_shared<const Entity>(std::move(changed));
  }
}

// Pools and quorums shrink with their people, so that the meeting can go on.
void make_do_with_fewer(const Staff& staff, const std::string& gone, Team::Request& request, Json& keys) {
  const auto count = [&](const std::vector<std::string>& names) {
    std::set<std::string> people;
    std::set<std::string> groups;
    staff.resolve(names, people, groups);
    return static_cast<int>(people.size() - people.count(gone));
  };
  int headcount = count(request.attendees);
  for (Team::Pool& pool : request.pools) headcount += pool.seats = std::min(pool.seats, count(pool.members));
  std::erase_if(request.pools, [](const Team::Pool& pool) { return pool.seats == 0; });
  if (request.quorum && request.quorum->count > headcount && request.with_chosen_of.empty()) keys["quorum"] = "all";
}

}  // namespace

void replace_name(Amendment& change, StaffEntities& entities, EntityKind kind, const std::string& old,
                  const std::string& name) {
  if (kind == EntityKind::office) {
    for (const EntityKind user : {EntityKind::person, EntityKind::room})
      replace_in_key(entities, user, "office", old, name);
    return;
  }
  if (kind != EntityKind::room) replace_in_key(entities, EntityKind::group, "members", old, name);
  if (kind == EntityKind::person) replace_in_key(entities, EntityKind::person, "assistants", old, name);
  for (auto& [id, meeting] : change.next.meetings) {
    MeetingRow row = *meeting.row;
    if (kind == EntityKind::room) std::ranges::replace(row.request.rooms, old, name);
    if (kind != EntityKind::room)
      rename_people(row.request, [&](const std::string& one) { return one == old ? name : one; });
    if (name.empty()) make_do_with_fewer(*change.next.staff, old, row.request, row.entity.keys);
    write_names(row.request, row.entity.keys);
    if (row.entity.keys == meeting.row->entity.keys) continue;
    meeting.row = std::make_shared<const MeetingRow>(std::move(row));  // `set_staff` reads it again.
  }
}

}  // namespace almanac::service
