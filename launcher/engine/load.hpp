#pragma once

#include <variant>

#include "common/formats/instance_json.hpp"
#include "launcher/engine/run/environment.hpp"

namespace almanac {

// What to schedule, and what to start from.
struct Input {
  std::variant<Path, Instance> source;  // A file holds an instance (JSON) or a plan (YAML).
  Path previous;                        // To re-plan: a schedule file, or a folder of results.
  std::optional<double> move_cost;

  // Empty for an instance in memory.
  Path path() const { return std::holds_alternative<Path>(source) ? std::get<Path>(source) : Path(); }
};

// The instance, with its previous schedule and its calendars' busy time. If preferences may be withheld, so may a
// calendar file be missing.
Instance load(const Input& input, const Environment& environment = {}, Withheld withheld = Withheld::refused);

}  // namespace almanac
