#pragma once

#include <variant>

#include "common/compile/compile.hpp"
#include "common/time/zones/zone.hpp"
#include "launcher/connectors/network/network_options.hpp"
#include "launcher/engine/run/environment.hpp"

namespace almanac {

// What to schedule, and what to start from.
struct Input {
  std::variant<Path, Instance> source;  // A file holds an instance (JSON) or a plan (YAML).
  Path previous;                        // To re-plan: a schedule file, or a folder of results.
  std::optional<double> move_cost;

  std::variant<std::monostate, Seconds, std::string> now;  // The clock; or UTC; or a time as typed, in the plan's zone.

  std::optional<double> bonus;  // See `Instance::default_bonus`.
  NetworkOptions network;       // For calendars and spreadsheets that a plan gives by address.

  bool tidy = false;  // See `Instance::tidies`.
  // A mistake in one entry, or a calendar that cannot be read, then holds back only what it touches. See
  // `Instance::troubles`.
  bool holds_back = false;

  // Empty for an instance in memory.
  Path path() const { return std::holds_alternative<Path>(source) ? std::get<Path>(source) : Path(); }
};

Seconds parse_now(const std::string& typed, const Zone& zone);

// What the instance is loaded for.
enum class Purpose {
  run,
  deployment,  // Preferences may be withheld, and calendar files missing.
  check,       // `previous` is the schedule to be judged, and the time is the one that it records.
  conversion,  // The clock plays no part.
};

// The instance, with its previous schedule and its calendars' busy time, and with the past taken out.
// The record of what was sent in the folder `results` counts even without a previous schedule.
Compiled load_and_compile(const Input& input, const Environment& environment = {}, Purpose purpose = Purpose::run,
                          const Path& results = {});

inline Instance load(const Input& input, const Environment& environment = {}, Purpose purpose = Purpose::run,
                     const Path& results = {}) {
  return load_and_compile(input, environment, purpose, results).instance;
}

}  // namespace almanac
