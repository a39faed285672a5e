#pragma once

#include "agents/host/process/agent_program.hpp"

namespace almanac {

// Has each person and room of this process read their own file, and closes what is busy. `folder` is the
// configuration's. It then compiles the part of the plan that the host knows, and notes answers in the `record`. Only
// the programs that hold people link this, and libical with it.
void read_calendar_files(proto::NodeConfig& config, OwnRecord& record, const CalendarFlags& flags, const Path& folder,
                         const NoticeSink& notice);

}  // namespace almanac
