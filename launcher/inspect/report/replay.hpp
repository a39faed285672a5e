#pragma once

#include "common/formats/json/json_writer.hpp"
#include "launcher/inspect/trace/trace.hpp"

namespace almanac {

// A trace as the report's player wants it, thinned to a size that a page can hold. See Replay in page/types.d.ts.
// It is null if the trace is empty. What shows a person's calendar can be left out of the messages.
void write_replay(JsonWriter& json, Trace& trace, bool with_calendars);

}  // namespace almanac
