#pragma once

#include <string>

#include "proto/config.pb.h"

namespace almanac {

// The program that runs a configuration: the one for its kind of agent if it holds just one, else agent_host.
std::string program_for(const proto::NodeConfig& config);

}  // namespace almanac
