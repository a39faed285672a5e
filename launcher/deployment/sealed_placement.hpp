#pragma once

#include "common/formats/plans/problems.hpp"
#include "launcher/deployment/hosts.hpp"
#include "launcher/engine/division/partition.hpp"

// Where the agents of a sealed deployment run.
namespace almanac {

// Notes each thing in the hosts file for which the promise of docs/privacy.md could not be kept.
void check_sealed_hosts(const Hosts& hosts, const Instance& instance, Problems& problems);

// The hub gets only the synchronizer. A meeting goes to the host with most of its required attendees, whose offers
// then need not travel; a room to the host that runs most of its meetings. The hosts have passed the check.
Partition place_sealed(const AgentConfigs& configs, const Instance& instance, const Hosts& hosts);

}  // namespace almanac
