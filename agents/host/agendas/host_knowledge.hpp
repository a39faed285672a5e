#pragma once

#include "agents/host/local_agents.hpp"
#include "common/support/files.hpp"

namespace almanac {

// Writes what this host knows of its own people's meetings: for `launcher explain`, and with dates their invitations.
void write_host_knowledge(const Path& directory, const proto::NodeConfig& config, const LocalAgents& local_agents);

}  // namespace almanac
