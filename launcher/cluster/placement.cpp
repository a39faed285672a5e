#include "launcher/cluster/placement.hpp"

#include <metis.h>

#include <algorithm>
#include <array>

#include "common/support/errors.hpp"

namespace almanac {
namespace {

// An agent's work, and the traffic between two processes, both grow with the links that they have.
std::vector<idx_t> partition(const Shares& shares, const std::vector<Address>& agents, std::size_t parts) {
  IdVector<Address, idx_t> vertex(shares.census().agents(), -1);
  for (std::size_t i = 0; i < agents.size(); ++i) vertex[agents[i]] = static_cast<idx_t>(i);
  std::vector<idx_t> first_edge{0};
  std::vector<idx_t> edges;
  std::vector<idx_t> weights;
  for (const Address agent : agents) {
    for (const Address contact : shares.contacts(agent)) {
      if (vertex[contact] >= 0) edges.push_back(vertex[contact]);
    }
    first_edge.push_back(static_cast<idx_t>(edges.size()));
    weights.push_back(1 + static_cast<idx_t>(shares.contacts(agent).size()));
  }
  std::vector<idx_t> part(weights.size());
  // METIS writes to standard output when it is left with a part that it cannot fill.
  constexpr std::size_t kLeastAgentsInPart = 8;
  const idx_t heaviest =
      std::max<idx_t>(1, static_cast<idx_t>((edges.size() + weights.size()) / parts / kLeastAgentsInPart));
  if (edges.empty() || weights.size() < kLeastAgentsInPart * parts) {
    for (std::size_t agent = 0; agent < part.size(); ++agent) part[agent] = static_cast<idx_t>(agent % parts);
    return part;
  }
  for (idx_t& weight : weights) weight = std::min(weight, heaviest);
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = 1;
  options[METIS_OPTION_UFACTOR] = 20;
  auto vertices = static_cast<idx_t>(weights.size());
  auto count = static_cast<idx_t>(parts);
  idx_t constraints = 1;
  idx_t cut = 0;
  if (METIS_PartGraphRecursive(&vertices, &constraints, first_edge.data(), edges.data(), weights.data(), nullptr,
                               nullptr, &count, nullptr, nullptr, options.data(), &cut, part.data()) != METIS_OK) {
    throw RunError("cannot divide the agents among {} processes. Try --in-process.", parts);
  }
  return part;
}

void fill_empty_nodes(Homes& homes, std::size_t nodes) {
  IdVector<NodeId, std::size_t> agents(nodes);
  for (const NodeId home : homes) ++agents[home];
  std::size_t mover = 1;
  for (const NodeId node : agents.ids()) {
    if (agents[node] > 0) continue;
    while (mover < homes.size() && agents[homes[Address(mover)]] < 2) ++mover;
    if (mover == homes.size()) return;
    --agents[homes[Address(mover)]];
    ++agents[homes[Address(mover)] = node];
  }
}

}  // namespace

Homes process_per_agent(const Census& census) {
  Homes homes(census.agents());
  for (const Address agent : homes.ids()) homes[agent] = NodeId(agent.value);
  return homes;
}

void order_by_neighbourhood(const Shares& shares, std::vector<Address>& agents) {
  constexpr std::size_t kNeighbourhood = 256;
  if (agents.size() < 2 * kNeighbourhood) return;
  const std::vector<idx_t> parts = partition(shares, agents, agents.size() / kNeighbourhood);
  std::vector<std::pair<idx_t, Address>> ordered;
  for (std::size_t i = 0; i < agents.size(); ++i)
    ordered.emplace_back(agents[i] == kSynchronizer ? -1 : parts[i], agents[i]);
  std::ranges::sort(ordered);
  std::ranges::transform(ordered, agents.begin(), &std::pair<idx_t, Address>::second);
}

Homes pack_agents(const Shares& shares, std::size_t nodes) {
  Homes homes(shares.census().agents(), kHub);
  if (nodes == 1) return homes;
  const std::vector<idx_t> part = partition(shares, shares.everyone(), nodes);
  for (const Address agent : homes.ids()) homes[agent] = NodeId(part[agent.value]);
  homes[kSynchronizer] = kHub;
  fill_empty_nodes(homes, nodes);
  return homes;
}

}  // namespace almanac
