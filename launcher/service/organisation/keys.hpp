#pragma once

#include <span>

#include "launcher/service/organisation/entity.hpp"

namespace almanac::service {

// One key of an entity. This table is all that the service knows of a key: what it means is for the plan's reader to
// say.
struct Key {
  enum class Shape : std::uint8_t {
    text,
    long_text,  // It may have line breaks.
    value,      // A text or a number, or a list of them.
    names,      // A list of texts. One text may stand for it.
    flag,
    object,  // Or a text.
    trips,
    secret,  // It can be set, and is never shown.
  };

  // Who may set it. organisation/access.cpp says what each means.
  enum class Setter : std::uint8_t {
    editor,
    administrator,
    person_or_assistant,
    person_or_administrator,
    person_alone
  };

  std::string name;
  Shape shape = Shape::value;
  std::string description;
  Setter setter = Setter::editor;
  bool is_public = false;    // Every member may read it.
  bool is_of_a_plan = true;  // If not, it is the service's own.
};

std::span<const Key> keys_of(EntityKind kind);

// Null if there is none.
const Key* key_named(EntityKind kind, std::string_view name);

// What replies add to an entity's keys. A request may repeat them, so that a reply can be edited and sent back.
bool is_only_shown(std::string_view name);

}  // namespace almanac::service
