#pragma once

#include <string>

#include "launcher/inspect/trace/trace.hpp"

namespace almanac {

// A trace as the report's player wants it, thinned to a size that a page can hold. See Replay in page/types.d.ts.
std::string replay_json(Trace& trace);

}  // namespace almanac
