#pragma once

#include <string>

#include "common/formats/json/json_writer.hpp"
#include "launcher/inspect/trace/trace.hpp"

namespace almanac {

// A trace as the report's player wants it, thinned to a size that a page can hold. See Replay in page/types.d.ts.
// Null if the trace is empty.
void write_replay(JsonWriter& json, Trace& trace);

}  // namespace almanac
