#pragma once

#include "common/support/command_line.hpp"
#include "launcher/run/request.hpp"

namespace almanac {

// --processes, --in-process and the like.
void add_placement_flags(CommandLine& line, RunRequest& request);

}  // namespace almanac
