#pragma once

#include "launcher/engine/division/agent_configs.hpp"

namespace almanac {

// The process of each agent. The synchronizer's is the hub.
using Partition = IdVector<Address, NodeId>;

Partition process_per_agent(const AddressMap& address_map);

// Divides the work evenly among `nodes` processes, and keeps events with their attendees as far as that allows.
// None is left empty, if there are enough agents.
Partition pack_agents(const AgentConfigs& configs, std::size_t nodes);

// Puts agents that talk to each other side by side, if there are so many that a process would gain by it.
void order_by_neighbourhood(const AgentConfigs& configs, std::vector<Address>& agents);

}  // namespace almanac
