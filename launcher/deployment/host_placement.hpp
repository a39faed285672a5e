#pragma once

#include "launcher/cluster/placement.hpp"
#include "launcher/deployment/hosts.hpp"

namespace almanac {

// Pinned agents go where they are pinned, and the others near those that they talk to.
Homes place_on_hosts(const Shares& shares, const Hosts& hosts);

}  // namespace almanac
