#pragma once

#include <string>

#include "agents/host/calendar_flags.hpp"
#include "common/support/files.hpp"
#include "common/support/notices.hpp"

namespace almanac {

namespace proto {
class NodeConfig;
}

struct OwnRecord;

using CalendarReader = void (*)(proto::NodeConfig&, OwnRecord&, const CalendarFlags& flags, const Path& folder,
                                const NoticeSink& notice);

// The main function of the four agent programs. Those that hold no people have no `read_calendars`.
int run_agent_program(const std::string& program, const std::string& description, int argc, char** argv,
                      CalendarReader read_calendars = nullptr);

}  // namespace almanac
