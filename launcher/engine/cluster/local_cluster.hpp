#pragma once

#include "launcher/engine/division/agent_configs.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"
#include "proto/report.pb.h"

namespace almanac {

// Runs the agents as processes on this machine, restarts those that die, and leaves nothing behind.
proto::Result run_local_cluster(const AgentConfigs& configs, const RunRequest& request, const Environment& environment);

}  // namespace almanac
