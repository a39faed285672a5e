#pragma once

#include "agents/host/replanning/held_places.hpp"
#include "common/model/timetable.hpp"
#include "common/support/files.hpp"

namespace almanac {

// Writes each of this host's people and rooms their files in agendas/: .json, .txt and, with dates, .ics.
void write_agendas(const Path& directory, const proto::NodeConfig& config, const HeldPlaces& places,
                   const Timetable& timetable, const Schedule& sent);

}  // namespace almanac
