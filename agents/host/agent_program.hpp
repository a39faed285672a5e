#pragma once

#include <string>

#include "proto/config.pb.h"

namespace almanac {

// The program that runs a configuration: the one for its kind of agent if it holds just one, else agent_host.
std::string program_for(const proto::NodeConfig& config);

// The main function of the four agent programs.
int run_agent_program(const std::string& program, const std::string& description, int argc, char** argv);

}  // namespace almanac
