#pragma once

#include "agents/host/agendas/own_record.hpp"
#include "agents/host/replanning/held_places.hpp"
#include "common/compile/apply.hpp"
#include "proto/link.pb.h"

namespace almanac {

// The invites and the notes that a run leaves for this host's people. Its reasons and changes are for
// `write_host_knowledge` to fill in.
Revision host_revision(const proto::NodeConfig& config, const HeldPlaces& places, const proto::Attendance& attendance,
                       const OwnRecord& own);

}  // namespace almanac
