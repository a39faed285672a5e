#pragma once

#include <map>
#include <set>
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

// Who talks to whom, and who connects to whom. Processes with an event or the synchronizer listen, and so do those that
// talk to an event whose process cannot. Of two that both listen, the later one connects. Two that do not go through
// the hub's relay.
class Topology {
 public:
  // Those `without_address` cannot listen.
  Topology(const AgentConfigs& configs, const Partition& partition, std::size_t nodes,
           const std::set<NodeId>& without_address = {});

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
  void introduce_delegates();
  void choose_listeners(const std::set<NodeId>& without_address);

  const AgentConfigs& configs_;
  IdVector<NodeId, std::vector<Address>> agents_;
  IdVector<NodeId, char> listens_;
  IdVector<NodeId, std::map<NodeId, std::vector<Address>>> contacts_;  // For each peer, its agents that matter here.
  bool has_relay_ = false;
};

}  // namespace almanac
