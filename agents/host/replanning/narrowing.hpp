#pragma once

#include "agents/host/replanning/held_places.hpp"

namespace almanac {

// A host's configuration for one step: only the open meetings, and those of its people, rooms and orders that they
// ask. As in common/replan/subproblem.hpp, every other meeting is a fixed booking. Addresses stay as they are.
proto::NodeConfig narrowed(const proto::NodeConfig& config, const HeldPlaces& places, const proto::Step::Scope& scope);

}  // namespace almanac
