#include "launcher/service/organisation/keeper.hpp"

#include "common/support/lists.hpp"
#include "launcher/store/sqlite/audit_log.hpp"
#include "launcher/store/sqlite/entity_table.hpp"
#include "launcher/store/sqlite/record_tables.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

Entity settings_of_a_new_organisation() {
  return {random_text(8),
          0,
          0,
          {{"from", "today"},
           {"to", "+4 weeks"},
           {"zone", "UTC"},
           {"slot", "15m"},
           {"notice", "2h"},
           {"strategy", "market"},
           {"quorum", "most"},
           {"follow_edits", true},
           {"notify", "urgent"}}};
}

void save_or_delete(WriteTransaction& sql, EntityKind kind, const std::string& id, const Entity* entity) {
  if (entity == nullptr) return delete_entity(sql, name_of(kind), id);
  save_entity(sql,
              {name_of(kind), id, entity->made, entity->version, json_text(entity->keys), json_text(entity->internal)});
}

void save_staff(WriteTransaction& sql, const StaffEntities& before, const Staff& after) {
  const auto by_id = [](const std::vector<EntityPointer>& list) {
    std::map<std::string, const Entity*> entities;
    for (const EntityPointer& entity : list) entities[entity->id] = entity.get();
    return entities;
  };
  for (std::size_t kind = 0; kind < before.lists.size(); ++kind) {
    for_each_difference(by_id(before.lists.at(kind)), by_id(after.entities.lists.at(kind)),
                        [&](const std::string& id, const auto* /*old*/, const auto* next) {
                          save_or_delete(sql, static_cast<EntityKind>(kind), id, next == nullptr ? nullptr : *next);
                        });
  }
  for_each_difference(before.holidays, after.entities.holidays,
                      [&](const std::string& name, const auto* /*old*/, const auto* text) {
                        text == nullptr ? erase(sql, Shelf::holidays, name) : put(sql, Shelf::holidays, name, *text);
                      });
  put_number(sql, "staff_version", after.version);
}

void save_snapshot(WriteTransaction& sql, const Snapshot& before, const Snapshot& after) {
  if (before.staff != after.staff)
    save_staff(sql, before.staff ? before.staff->entities : StaffEntities(), *after.staff);
  for_each_difference(before.meetings, after.meetings,
                      [&](const std::string& id, const MeetingCase* old, const MeetingCase* next) {
                        if (next == nullptr) {
                          save_or_delete(sql, EntityKind::meeting, id, nullptr);
                          return erase(sql, Shelf::outcomes, id);
                        }
                        if (old == nullptr || old->row->entity.keys != next->row->entity.keys ||
                            old->row->entity.version != next->row->entity.version)
                          save_or_delete(sql, EntityKind::meeting, id, &next->row->entity);
                        if (old != nullptr ? old->outcome != next->outcome : next->outcome->version > 0)
                          put(sql, Shelf::outcomes, id, json_text(next->outcome->to_json()));
                      });
  save_record(sql, before.record, after.record);
  if (before.changes != after.changes) put_number(sql, "changes", after.changes);
  if (before.planned_staff != after.planned_staff) put_number(sql, "planned_staff", after.planned_staff);
  if (before.planned_day != after.planned_day) put_number(sql, "planned_day", after.planned_day);
}

// All that a meeting's row is read by.
auto vocabulary_of(const Staff& staff) {
  const auto group_of = [](const Team::Group& group) { return std::pair(group.name, group.members); };
  return std::tuple(mapped(staff.team.people, &Team::Person::name), mapped(staff.team.rooms, &Team::Room::name),
                    mapped(staff.team.groups, group_of), staff.context.date_order);
}

}  // namespace

void Amendment::log(const std::string& action, EntityKind kind, const std::string& subject, const Json& detail) {
  add_to_audit_log(sql, {now, actor, action, name_of(kind), subject, json_text(detail)});
}

void Amendment::set_meeting(Entity entity) {
  entity.version = ++next.changes;
  if (entity.made == 0) entity.made = entity.version;
  MeetingCase& meeting = next.meetings[entity.id];
  meeting.row = MeetingRow::of(std::move(entity), *next.staff);
}

void Amendment::set_staff(StaffEntities entities) {
  const std::shared_ptr<const Staff> old =
      std::exchange(next.staff, std::make_shared<const Staff>(std::move(entities), ++next.changes, now));
  if (old && vocabulary_of(*old) == vocabulary_of(*next.staff)) return;
  for (auto& [id, meeting] : next.meetings) meeting.row = MeetingRow::of(meeting.row->entity, *next.staff);
}

void Amendment::set_staff_without_planning(StaffEntities entities) {
  next.staff = std::make_shared<const Staff>(std::move(entities), next.staff->version, now);
}

Snapshot load_snapshot(ReadTransaction& sql, Seconds now) {
  StaffEntities staff{.holidays = all_on(sql, Shelf::holidays)};
  std::vector<Entity> meetings;
  for (const StoredEntity& stored : load_entities(sql)) {
    const auto kind =
        static_cast<EntityKind>(std::ranges::find(kEntityKindNames, stored.kind) - kEntityKindNames.begin());
    Entity entity{stored.id, stored.made, stored.version, Json::parse(stored.keys), Json::parse(stored.internal)};
    kind == EntityKind::meeting ? meetings.push_back(std::move(entity))
                                : staff[kind].push_back(std::make_shared<const Entity>(std::move(entity)));
  }
  if (staff[EntityKind::settings].empty()) return {};
  Snapshot snapshot{std::make_shared<const Staff>(std::move(staff), get_number(sql, "staff_version"), now),
                    {},
                    load_record(sql),
                    get_number(sql, "changes"),
                    get_number(sql, "planned_staff"),
                    static_cast<Day>(get_number(sql, "planned_day"))};
  for (Entity& entity : meetings) {
    MeetingCase& meeting = snapshot.meetings[entity.id];
    if (const auto outcome = get(sql, Shelf::outcomes, entity.id))
      meeting.outcome = std::make_shared<const Outcome>(Outcome::read(Json::parse(*outcome)));
    meeting.row = MeetingRow::of(std::move(entity), *snapshot.staff);
  }
  return snapshot;
}

Keeper::Keeper(const Path& folder, Clock clock) : folder_(folder, DataFolder::Use::sole), clock_(clock) {
  {
    ReadTransaction sql(database());
    snapshot_ = std::make_shared<const Snapshot>(load_snapshot(sql, now()));
  }
  if (snapshot_->staff) return;
  change([](Amendment& first) {
    StaffEntities entities;
    entities.set(EntityKind::settings, settings_of_a_new_organisation());
    first.set_staff(std::move(entities));
  });
}

std::shared_ptr<const Snapshot> Keeper::snapshot() const {
  const std::lock_guard lock(mutex_);
  return snapshot_;
}

Snapshot Keeper::try_out(const std::function<void(Amendment&)>& make) {
  const std::lock_guard lock(changing_);
  WriteTransaction sql(database());
  Amendment amendment{sql, *snapshot(), now()};
  make(amendment);
  return std::move(amendment.next);
}

std::shared_ptr<const Snapshot> Keeper::change(const std::function<void(Amendment&)>& make) {
  std::unique_lock turn(changing_);
  const std::shared_ptr<const Snapshot> before = snapshot();
  std::shared_ptr<const Snapshot> after;
  {
    WriteTransaction sql(database());
    Amendment made{sql, *before, now()};
    make(made);
    save_snapshot(sql, *before, made.next);
    after = std::make_shared<const Snapshot>(std::move(made.next));
    sql.commit();
  }
  {
    const std::lock_guard lock(mutex_);
    snapshot_ = after;
  }
  turn.unlock();
  listener_();
  return after;
}

}  // namespace almanac::service
