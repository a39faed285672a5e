#pragma once

#include "agents/representation/representation_agent.hpp"
#include "common/support/files.hpp"

namespace almanac {

// Writes agendas/NAME.json and agendas/NAME.txt under `directory`.
void write_agenda(const Path& directory, const Calendar& calendar, const RepresentationAgent& owner);

}  // namespace almanac
