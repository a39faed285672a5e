#include "launcher/cluster/resources.hpp"

#include <sched.h>

#include "common/runtime/descriptors.hpp"

namespace almanac {

std::size_t usable_cores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

void secure_resources(const Topology& topology) {
  std::size_t most_peers = 0;
  for (const NodeId node : IdRange<NodeId>{topology.size()}) most_peers = std::max(most_peers, topology.peers(node));
  secure_descriptors(most_peers);
}

}  // namespace almanac
