#include "launcher/engine/division/topology.hpp"

#include <algorithm>

#include "common/support/text.hpp"

namespace almanac {

Topology::Topology(const AgentConfigs& configs, const Partition& partition, std::size_t nodes,
                   const std::set<NodeId>& without_address)
    : configs_(configs), agents_(nodes), listens_(nodes), contacts_(nodes) {
  const auto introduce = [&](Address agent, NodeId to) {
    if (partition[agent] == to) return;
    std::vector<Address>& known = contacts_[to][partition[agent]];
    if (known.empty() || known.back() != agent) known.push_back(agent);
  };
  for (const NodeId node : agents_.ids()) {
    introduce(kSynchronizer, node);
    if (node != kHub) contacts_[kHub][node];  // Even one without agents registers.
  }
  for (const Address agent : partition.ids()) {
    agents_[partition[agent]].push_back(agent);
    if (agent == kSynchronizer || configs.address_map().is_meeting(agent)) listens_[partition[agent]] = 1;
    introduce(agent, kHub);
    for (const Address contact : configs.contacts(agent)) introduce(agent, partition[contact]);
  }
  if (configs.is_sealed()) introduce_delegates();
  choose_listeners(without_address);
}

void Topology::introduce_delegates() {
  for (auto& peers : contacts_) {
    for (auto& [peer, agents] : peers) {
      if (peer != kHub || agents_[kHub].size() > 1) agents.push_back(configs_.delegate_of(peer));
    }
  }
}

void Topology::choose_listeners(const std::set<NodeId>& without_address) {
  for (const NodeId node : without_address) listens_[node] = 0;
  for (const NodeId node : without_address) {
    for (const auto& [peer, agents] : contacts_[node]) {
      has_relay_ = has_relay_ || without_address.contains(peer);
      if (!without_address.contains(peer)) listens_[peer] = 1;
    }
  }
}

std::string Topology::describe(NodeId node) const {
  constexpr std::size_t kMostNamed = 3;
  std::vector<Address> agents = agents_[node];
  std::ranges::stable_sort(agents, {}, [&](Address agent) { return configs_.address_map().is_meeting(agent); });
  std::vector<std::string> names(agents.size());
  for (std::size_t i = 0; i < std::min(kMostNamed, agents.size()); ++i) names[i] = configs_.name(agents[i]);
  return agents.empty() ? "no agents" : listed(names, kMostNamed);
}

proto::NodeConfig Topology::config_for(NodeId node, const IdVector<NodeId, Site>& sites, std::uint64_t run,
                                       const proto::Network& network) const {
  std::vector<Address> members = agents_[node];
  order_by_neighbourhood(configs_, members);
  proto::NodeConfig config = configs_.config_for(members);
  config.set_run(run);
  if (configs_.is_sealed()) {
    config.set_addresses(configs_.delegate_of(NodeId(size())).value);
    for (std::size_t other = 1; node == kHub && other < size(); ++other)
      config.mutable_sealing()->add_delegates(configs_.delegate_of(NodeId(other)).value);
  }
  config.set_node(node.value);
  config.set_name(sites[node].name);
  *config.mutable_network() = network;
  config.mutable_network()->set_agrees_keys(has_relay_);
  config.mutable_network()->set_host(sites[node].host);
  config.mutable_network()->set_public_key(sites[node].public_key);
  if (listens(node)) config.mutable_network()->set_listen(sites[node].endpoint);
  for (const auto& [other, agents] : contacts_[node]) {
    proto::Network::Peer& peer = *config.mutable_network()->add_peers();
    peer.set_node(other.value);
    peer.set_name(sites[other].name);
    peer.set_host(sites[other].host);
    peer.set_public_key(sites[other].public_key);
    if (listens(other) && (!listens(node) || other < node)) peer.set_endpoint(sites[other].endpoint);
    peer.set_relayed(!listens(node) && !listens(other));
    for (const Address agent : agents) peer.add_agents(agent.value);
  }
  return config;
}

}  // namespace almanac
