#pragma once

#include "agents/host/agendas/own_record.hpp"
#include "agents/host/replanning/held_places.hpp"
#include "common/model/schedule.hpp"
#include "common/support/files.hpp"

namespace almanac {

// Writes what this host knows of its own people's meetings, for `launcher explain`. `schedule` holds the invites that
// were sent, for the next re-planning.
void write_host_knowledge(const Path& directory, const proto::NodeConfig& config, const HeldPlaces& places,
                          const OwnRecord& own, Schedule schedule);

}  // namespace almanac
