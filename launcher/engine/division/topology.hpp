#pragma once

#include <map>
#include <string>
#include <vector>

#include "launcher/engine/division/partition.hpp"

namespace almanac {

// How a process is known to the others.
struct Site {
  std::string name;
  std::string endpoint;  // Used if it listens.
  std::string public_key;
  std::string host;  // Its name in a hosts file.
};

// Who talks to whom, and who connects to whom. Processes with an event or the synchronizer listen. Of two that both
// listen, the later one connects.
class Topology {
 public:
  Topology(const AgentConfigs& configs, const Partition& partition, std::size_t nodes);

  std::size_t size() const { return agents_.size(); }
  const std::vector<Address>& agents(NodeId node) const { return agents_[node]; }
  std::size_t peers(NodeId node) const { return contacts_[node].size(); }
  bool listens(NodeId node) const { return listens_[node] != 0; }

  // The names of the node's agents, for a message.
  std::string describe(NodeId node) const;

  // `network` gives the settings that all processes share.
  proto::NodeConfig config_for(NodeId node, const IdVector<NodeId, Site>& sites, std::uint64_t run,
                               const proto::Network& network) const;

 private:
  const AgentConfigs& configs_;
  IdVector<NodeId, std::vector<Address>> agents_;
  IdVector<NodeId, char> listens_;
  IdVector<NodeId, std::map<NodeId, std::vector<Address>>> contacts_;  // For each peer, its agents that matter here.
};

}  // namespace almanac
