#pragma once

#include <array>
#include <memory>

#include "launcher/service/organisation/json.hpp"

namespace almanac::service {

// A `former` one is a person or room that has been removed, and is still owed cancellations.
enum class EntityKind : std::uint8_t { settings, office, person, group, room, former, meeting };

constexpr std::array<const char*, 7> kEntityKindNames{"settings", "office", "person", "group",
                                                      "room",     "former", "meeting"};

inline std::string name_of(EntityKind kind) { return kEntityKindNames.at(static_cast<std::size_t>(kind)); }

// One part of an organisation, in the words of a plan.
//
// Invariant: its keys name people, groups, rooms and offices by their exact present names, and meetings by id. A new
// name is written into all who use the old one, in the same transaction.
struct Entity {
  std::string name() const { return text_at(keys, "name"); }

  std::string id;
  std::int64_t made = 0;  // These two are numbers of changes: see `Snapshot::changes`.
  std::int64_t version = 0;
  Json keys = Json::object();
  Json internal = Json::object();  // No reply and no export holds it.
};

using EntityPointer = std::shared_ptr<const Entity>;

}  // namespace almanac::service
