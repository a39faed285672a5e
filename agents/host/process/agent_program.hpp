#pragma once

#include <string>
#include <vector>

#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

// The program that runs a configuration: the one for its kind of agent if it holds just one, else agent_host.
std::string program_for(const proto::NodeConfig& config);

using CalendarReader = void (*)(proto::NodeConfig&, const std::vector<std::string>& given, const Path& folder);

// The main function of the four agent programs. Those that hold no people have no `read_calendars`.
int run_agent_program(const std::string& program, const std::string& description, int argc, char** argv,
                      CalendarReader read_calendars = nullptr);

}  // namespace almanac
