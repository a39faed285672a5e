#pragma once

#include "agents/host/replanning/held_places.hpp"
#include "common/model/timetable.hpp"
#include "proto/link.pb.h"

namespace almanac {

// The meetings of this host's people and rooms. One has a start if any of them takes part in it, or is excused from it.
Timetable host_timetable(const proto::NodeConfig& config, const HeldPlaces& places,
                         const proto::Attendance& attendance);

// All meetings as the hub knows them: with who is absent or chosen, but not who else comes.
Timetable hub_timetable(const proto::NodeConfig& hub, const proto::Result& result, const Placements& placements);

}  // namespace almanac
