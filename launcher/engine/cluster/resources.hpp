#pragma once

#include "launcher/engine/division/topology.hpp"

namespace almanac {

std::size_t usable_cores();

// Raises the limits that may be raised, and refuses a placement that still cannot fit, before any process starts.
void secure_resources(const AgentConfigs& configs, const Topology& topology);

}  // namespace almanac
