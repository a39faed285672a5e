#pragma once

#include "launcher/engine/division/topology.hpp"

namespace almanac {

// Who meets whom in a sealed deployment, and on which hosts. Each host is told of its own people's meetings, and the
// hub only which hosts each meeting has. All get every meeting's digest, so that they arrive at one fingerprint.
class SealedRoster {
 public:
  SealedRoster(const Instance& instance, const AgentConfigs& configs, const Partition& partition,
               const IdVector<NodeId, Site>& sites);

  void add_to(proto::NodeConfig& config) const;

 private:
  proto::Sealing all_;
};

}  // namespace almanac
