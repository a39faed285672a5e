#pragma once

#include "launcher/service/organisation/access.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// What people do to everything but meetings. Each function throws a Rejection, unless it leaves a team with no new
// mistake.

// What a removed person is called in the meetings that are over.
constexpr const char* kFormerColleague = "a former colleague";

// An entity as a request would leave it.
struct StaffDraft {
  bool is_new() const { return entity.made == 0 && kind != EntityKind::settings; }

  EntityKind kind = EntityKind::person;
  Entity entity;
  std::vector<std::string> changed;
  std::map<std::string, std::string> holidays;  // The calendars that it newly names. The caller fetches them.
  std::string place;                            // It stands before a key in errors, as "team.csv:4: ".
};

// It changes nothing, and validates nothing yet. `old` is null for a new entity.
StaffDraft draft_entity(const Staff& staff, const Caller& caller, EntityKind kind, const Entity* old,
                        const Json& request, const Vault& vault);

// Returns its id.
std::string save_entity(Amendment& change, const Caller& caller, StaffDraft draft);

// All or none. There must be at least one, and each must be new or changed.
void save_entities(Amendment& change, const Caller& caller, std::span<StaffDraft> drafts);

// What becomes of the meetings that a removed person owns. By default, each goes to the first of its other people.
struct Inheritance {
  const Entity* heir = nullptr;
  bool cancels = false;
};

void remove_entity(Amendment& change, const Caller& caller, EntityKind kind, const Entity& entity,
                   const Inheritance& inheritance = {});

}  // namespace almanac::service
