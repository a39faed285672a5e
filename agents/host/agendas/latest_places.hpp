#pragma once

#include "agents/host/replanning/held_places.hpp"
#include "common/support/files.hpp"

namespace almanac {

// Notes the places of this host's events and of its people's meetings, or at the hub of all. Only for a plan.
void write_latest_places(const Path& directory, const proto::NodeConfig& config, const HeldPlaces& places);

// If this bundle has been run before, makes those places its previous ones. The run is then a re-plan from its own
// result, and not from the schedule that it was deployed with.
void go_on_from_latest_places(proto::NodeConfig& config);

}  // namespace almanac
