#pragma once

#include <string>
#include <vector>

#include "agents/host/calendar_flags.hpp"
#include "common/support/files.hpp"
#include "common/support/notices.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Has each person and room of this process read their own file, and closes what is busy. `folder` is the
// configuration's. Only the programs that hold people link this, and libical with it.
void read_calendar_files(proto::NodeConfig& config, const CalendarFlags& flags, const Path& folder,
                         const NoticeSink& notice);

}  // namespace almanac
