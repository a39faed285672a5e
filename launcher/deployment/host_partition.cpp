#include "launcher/deployment/host_partition.hpp"

#include <algorithm>
#include <map>
#include <optional>

namespace almanac {
namespace {

using Pins = IdVector<Address, std::optional<NodeId>>;

// Gives each part of the partition to the `open` host whose pinned agents it talks to most.
IdVector<NodeId, NodeId> match_parts(const AgentConfigs& configs, const Partition& parts, const Pins& pins,
                                     std::vector<NodeId> open) {
  std::map<std::pair<NodeId, NodeId>, int> links;  // By part and host.
  for (const Address agent : pins.ids()) {
    for (const Address contact : configs.contacts(agent)) {
      if (pins[agent]) ++links[{parts[contact], *pins[agent]}];
    }
  }
  std::vector<std::pair<std::pair<NodeId, NodeId>, int>> ranked(links.begin(), links.end());
  std::ranges::stable_sort(ranked, std::greater{}, [](const auto& entry) { return entry.second; });
  IdVector<NodeId, std::optional<NodeId>> matched(open.size());
  for (const auto& [pair, count] : ranked) {
    if (!matched[pair.first] && std::erase(open, pair.second) > 0) matched[pair.first] = pair.second;
  }
  IdVector<NodeId, NodeId> hosts;
  auto spare = open.begin();
  for (const std::optional<NodeId>& host : matched) hosts.push_back(host ? *host : *spare++);
  return hosts;
}

// The partition knows nothing of pins, so an agent most of whose contacts are pinned to one host follows them.
std::optional<NodeId> pull_of_pins(const AgentConfigs& configs, Address agent, const Pins& pins, const Hosts& hosts) {
  std::map<NodeId, std::size_t> pinned_contacts;
  for (const Address contact : configs.contacts(agent)) {
    if (!pins[contact] || !hosts[*pins[contact]].takes_any_agent()) continue;
    if (2 * ++pinned_contacts[*pins[contact]] > configs.contacts(agent).size()) return pins[contact];
  }
  return std::nullopt;
}

}  // namespace

Partition place_on_hosts(const AgentConfigs& configs, const Hosts& hosts) {
  Pins pins(configs.address_map().agents());
  std::vector<NodeId> open;
  for (const NodeId node : hosts.ids()) {
    for (const Address agent : hosts[node].pinned) pins[agent] = node;
    if (node == kHub || hosts[node].takes_any_agent()) open.push_back(node);
  }
  Partition partition = pack_agents(configs, open.size());
  const IdVector<NodeId, NodeId> host_of_part = match_parts(configs, partition, pins, open);
  for (const Address agent : partition.ids()) {
    partition[agent] =
        pins[agent] ? *pins[agent] : pull_of_pins(configs, agent, pins, hosts).value_or(host_of_part[partition[agent]]);
  }
  // An order sees what both its meetings propose, so it stays with one of them.
  for (const Address agent : partition.ids()) {
    if (configs.address_map().is_order(agent)) partition[agent] = partition[configs.later_event(agent)];
  }
  partition[kSynchronizer] = kHub;
  return partition;
}

}  // namespace almanac
