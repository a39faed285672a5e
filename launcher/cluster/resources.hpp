#pragma once

#include "launcher/cluster/topology.hpp"

namespace almanac {

std::size_t usable_cores();

// Raises the limits that may be raised, and refuses a placement that still cannot fit, before any process starts.
void secure_resources(const Shares& shares, const Topology& topology);

}  // namespace almanac
