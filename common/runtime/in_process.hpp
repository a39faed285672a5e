#pragma once

#include <functional>

#include "common/runtime/dispatcher.hpp"

namespace almanac {

// Runs a configuration that holds every agent, with no links and no serialising. `should_wind_up` is asked now and
// then. Returns how many messages were sent. `attempt` tells its trace from those of other negotiations.
std::uint64_t run_in_process(const proto::NodeConfig& config, AgentFactory& local_agents,
                             const std::function<bool()>& should_wind_up = {}, MessageObserver* observer = nullptr,
                             std::uint32_t attempt = 1);

}  // namespace almanac
