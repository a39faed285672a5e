#pragma once

#include <set>

#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/plan_context.hpp"
#include "launcher/service/organisation/entity.hpp"
#include "launcher/service/organisation/rejection.hpp"

namespace almanac::service {

// All of an organisation but its meetings, as it was written.
struct StaffEntities {
  // Each in the order in which they were made.
  std::vector<EntityPointer>& operator[](EntityKind kind) { return lists.at(static_cast<std::size_t>(kind)); }
  const std::vector<EntityPointer>& operator[](EntityKind kind) const {
    return lists.at(static_cast<std::size_t>(kind));
  }

  // In place of the one with its id, or else at the end.
  void set(EntityKind kind, Entity entity);
  void remove(EntityKind kind, const std::string& id);

  std::array<std::vector<EntityPointer>, static_cast<std::size_t>(EntityKind::meeting)> lists;
  std::map<std::string, std::string> holidays;  // The calendars that offices name, as they were last fetched.
};

// Whose calendars are read, and where they are.
struct CalendarSource {
  bool operator==(const CalendarSource&) const = default;

  std::string email;
  Zone zone;
  std::vector<std::string> paths;
  std::vector<std::string> addresses;
};

// Those entities, with what the plan's reader makes of them.
//
// Invariant: the team's offices, people, groups and rooms are in the order of the entities.
class Staff {
 public:
  // It does not validate the team, and notes misspellings in `complaints`.
  Staff(StaffEntities stated, std::int64_t change, Seconds now);

  const Entity& settings() const { return *entities[EntityKind::settings].front(); }

  // By id, or by name or address in any letter case. Null if there is none.
  const Entity* find(EntityKind kind, const std::string& text) const;
  const Entity* named(EntityKind kind, const std::string& name) const;
  const Entity* person_or_room(const std::string& name) const;

  const Team::Person& person(const Entity& entity) const {
    return team.people.at(position_of(EntityKind::person, entity));
  }
  Zone zone_of(const Entity& entity) const { return team.zone_of(person(entity)); }
  std::size_t position_of(EntityKind kind, const Entity& entity) const;
  bool has_left(const Entity& entity, Seconds now) const;

  // Those who have not left.
  std::vector<const Entity*> administrators(Seconds now) const;

  // The exact name of the person or group that a meeting means by this text. An unknown one stays as it is.
  std::string exact_name(const std::string& text) const;

  // Adds the people whom those names stand for, and the groups that lead to them.
  void resolve(std::span<const std::string> names, std::set<std::string>& people, std::set<std::string>& groups) const;

  PlanDates dates(Seconds now) const { return PlanDates::of(*team.from, *team.to, team.zone, now); }
  Day today(Seconds now) const { return day_of(now + team.zone.offset_at(now)); }

  StaffEntities entities;
  std::int64_t version;
  Team team;       // Without meetings.
  Team bare_team;  // Also without people, groups and rooms.
  PlanContext context;
  std::vector<FieldError> complaints;                       // By paths such as "people[3].hours".
  std::map<std::string, CalendarSource> calendars;          // By the id of a person or room.
  std::map<std::string, std::vector<std::string>> assists;  // By an assistant's name: for whom.
  Seconds read_every = 5 * kMinute;

 private:
  void read(Seconds now);
  void index(Seconds now);

  std::map<std::pair<EntityKind, std::string>, std::size_t> by_id_;
  std::map<std::pair<EntityKind, std::string>, std::size_t> by_name_;  // Folded, and with addresses.
};

// "people", as in a plan.
std::string list_name_of(EntityKind kind);

bool is_an_administrator(const Entity& person);

}  // namespace almanac::service
