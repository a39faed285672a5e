#include "launcher/service/organisation/staff.hpp"

#include "common/formats/plans/plan_values.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/service/organisation/plan_fields.hpp"

namespace almanac::service {
namespace {

Field list_of(const StaffEntities& entities, EntityKind kind, Problems& problems) {
  Field list{&problems, list_name_of(kind), list_name_of(kind),
             kind == EntityKind::group ? Field::Kind::map : Field::Kind::list};
  for (const EntityPointer& entity : entities[kind]) {
    Field entry = field_of(kind, *entity, fmt::format("{}[{}].", list.key, list.children.size()), problems);
    if (kind == EntityKind::group) {
      const Field* members = entry.find("members");
      entry = members != nullptr ? Field(*members) : Field{&problems, entry.place};
      entry.key = entity->name();
    }
    list.children.push_back(std::move(entry));
  }
  return list;
}

}  // namespace

std::string list_name_of(EntityKind kind) { return kind == EntityKind::person ? "people" : name_of(kind) + 's'; }

bool is_an_administrator(const Entity& person) { return text_at(person.keys, "role") == "administrator"; }

void StaffEntities::set(EntityKind kind, Entity entity) {
  std::vector<EntityPointer>& list = (*this)[kind];
  const auto old = std::ranges::find(list, entity.id, &Entity::id);
  (old == list.end() ? list.emplace_back() : *old) = std::make_shared<const Entity>(std::move(entity));
}

void StaffEntities::remove(EntityKind kind, const std::string& id) {
  std::erase_if((*this)[kind], [&](const EntityPointer& one) { return one->id == id; });
}

Staff::Staff(StaffEntities stated, std::int64_t change, Seconds now) : entities(std::move(stated)), version(change) {
  read(now);
  index(now);
}

void Staff::read(Seconds now) {
  Problems problems;
  Field root = field_of(EntityKind::settings, settings(), "", problems);
  for (const EntityKind kind : {EntityKind::office, EntityKind::person, EntityKind::group, EntityKind::room})
    root.children.push_back(list_of(entities, kind, problems));
  root.children.push_back({&problems, "meetings", "meetings", Field::Kind::list});
  const auto holidays = [&](const std::string& name) {
    if (!entities.holidays.contains(name)) throw InputError("this calendar has not been read.");
    return SourceText{"the calendar", entities.holidays.at(name)};
  };
  const auto occasion = [&](const Zone& /*zone*/) { return Occasion{now}; };
  team = read_spellings(
             root, {.strategies = strategy_names(), .occasion = occasion, .holds_back = true, .holidays = holidays},
             context)
             .team;
  bare_team = team;
  std::tie(bare_team.people, bare_team.groups, bare_team.rooms) =
      std::tuple<std::vector<Team::Person>, std::vector<Team::Group>, std::vector<Team::Room>>();
  context.lists.clear();  // They point into the fields.
  context.holidays = nullptr;
  if (settings().keys.contains("read_every")) {
    const Field interval{&problems, "read_every", "", Field::Kind::text, text_at(settings().keys, "read_every")};
    read_every = parsed(&interval, parse_minutes).value_or(1) * kMinute;
    if (read_every < kMinute || read_every > kDay) interval.complain("give a time from 1m to 24h.");
  }
  complaints = errors_in(problems);
}

void Staff::index(Seconds now) {
  for (const EntityKind kind :
       {EntityKind::office, EntityKind::person, EntityKind::group, EntityKind::room, EntityKind::former}) {
    for (std::size_t position = 0; position < entities[kind].size(); ++position) {
      const Entity& entity = *entities[kind][position];
      by_id_[{kind, entity.id}] = position;
      by_name_.try_emplace({kind, folded(entity.name())}, position);
      if (kind == EntityKind::person && entity.keys.contains("email"))
        by_name_.try_emplace({kind, folded(team.people[position].email)}, position);
    }
  }
  const auto note_calendars = [&](const Entity& entity, const auto& owner) {
    if (!owner.calendars.paths.empty() || !owner.calendars.addresses.empty())
      calendars[entity.id] = {owner.email, team.zone_of(owner), owner.calendars.paths, owner.calendars.addresses};
  };
  for (const EntityPointer& entity : entities[EntityKind::person]) {
    if (!has_left(*entity, now)) note_calendars(*entity, person(*entity));
    for (const std::string& assistant : texts_at(entity->keys, "assistants"))
      assists[assistant].push_back(entity->name());
  }
  for (const EntityPointer& entity : entities[EntityKind::room])
    note_calendars(*entity, team.rooms[position_of(EntityKind::room, *entity)]);
}

const Entity* Staff::find(EntityKind kind, const std::string& text) const {
  const auto found = by_id_.find({kind, text});
  return found == by_id_.end() ? named(kind, text) : entities[kind][found->second].get();
}

const Entity* Staff::named(EntityKind kind, const std::string& name) const {
  const auto found = by_name_.find({kind, folded(name)});
  return found == by_name_.end() ? nullptr : entities[kind][found->second].get();
}

const Entity* Staff::person_or_room(const std::string& name) const {
  const Entity* found = named(EntityKind::person, name);
  return found != nullptr ? found : named(EntityKind::room, name);
}

std::size_t Staff::position_of(EntityKind kind, const Entity& entity) const { return by_id_.at({kind, entity.id}); }

bool Staff::has_left(const Entity& entity, Seconds now) const {
  const Team::Person& stated = person(entity);
  return stated.leaves && team.zone_of(stated).to_utc(*stated.leaves + kDay) <= now;
}

std::vector<const Entity*> Staff::administrators(Seconds now) const {
  std::vector<const Entity*> found;
  for (const EntityPointer& one : entities[EntityKind::person]) {
    if (is_an_administrator(*one) && !has_left(*one, now)) found.push_back(one.get());
  }
  return found;
}

std::string Staff::exact_name(const std::string& text) const {
  const Entity* found = named(EntityKind::person, text);
  if (found == nullptr) found = named(EntityKind::group, text);
  if (found == nullptr && folded(text) == "everyone") return "everyone";
  if (found == nullptr) found = find(EntityKind::person, text);
  return found == nullptr ? text : found->name();
}

void Staff::resolve(std::span<const std::string> names, std::set<std::string>& people,
                    std::set<std::string>& groups) const {
  for (const std::string& typed : names) {
    const std::string name = exact_name(typed);
    if (named(EntityKind::person, name) != nullptr) {
      people.insert(name);
    } else if (const Entity* group = named(EntityKind::group, name)) {
      if (groups.insert(name).second)
        resolve(team.groups[position_of(EntityKind::group, *group)].members, people, groups);
    } else if (name == "everyone") {
      for (const Team::Person& one : team.people) people.insert(one.name);
    }
  }
}

}  // namespace almanac::service
