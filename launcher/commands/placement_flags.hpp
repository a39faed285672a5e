#pragma once

#include "common/terminal/command_line.hpp"
#include "launcher/engine/request.hpp"

namespace almanac {

// --processes, --in-process and the like.
void add_placement_flags(CommandLine& line, RunRequest& request);

}  // namespace almanac
