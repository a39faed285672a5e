#pragma once

#include "launcher/cluster/shares.hpp"

namespace almanac {

// The process of each agent. The synchronizer's is the hub.
using Homes = IdVector<Address, NodeId>;

Homes process_per_agent(const Census& census);

// Shares the work evenly among `nodes` processes, and keeps events with their attendees as far as that allows.
// None is left empty, if there are enough agents.
Homes pack_agents(const Shares& shares, std::size_t nodes);

// Puts agents that talk to each other side by side, if there are so many that a process would gain by it.
void order_by_neighbourhood(const Shares& shares, std::vector<Address>& agents);

}  // namespace almanac
