#pragma once

#include "launcher/deployment/hosts.hpp"
#include "launcher/engine/division/partition.hpp"

namespace almanac {

// Pinned agents go where they are pinned, and the others near those that they talk to.
Partition place_on_hosts(const AgentConfigs& configs, const Hosts& hosts);

}  // namespace almanac
