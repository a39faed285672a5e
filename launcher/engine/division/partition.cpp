#include "launcher/engine/division/partition.hpp"

#include <metis.h>

#include <csignal>

#include <algorithm>
#include <array>
#include <mutex>

#include "common/support/errors.hpp"

namespace almanac {
namespace {

// METIS takes over SIGTERM and SIGABRT while it runs, and then puts their handlers back as one-shot ones. While one of
// these lives, SIGTERM waits, and no other thread is in METIS; afterwards the handlers are as they were.
class MetisSignalGuard {
 public:
  MetisSignalGuard() {
    sigset_t terminate;
    sigemptyset(&terminate);
    sigaddset(&terminate, SIGTERM);
    ::pthread_sigmask(SIG_BLOCK, &terminate, &mask_);
    ::sigaction(SIGTERM, nullptr, &on_terminate_);
    ::sigaction(SIGABRT, nullptr, &on_abort_);
  }
  MetisSignalGuard(const MetisSignalGuard&) = delete;
  MetisSignalGuard& operator=(const MetisSignalGuard&) = delete;
  ~MetisSignalGuard() {
    ::sigaction(SIGTERM, &on_terminate_, nullptr);
    ::sigaction(SIGABRT, &on_abort_, nullptr);
    ::pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
  }

 private:
  static inline std::mutex in_metis;

  std::lock_guard<std::mutex> lock_{in_metis};
  sigset_t mask_{};
  struct sigaction on_terminate_ {};
  struct sigaction on_abort_ {};
};

// Divides the graph of who talks to whom with METIS. An agent's work grows with its links, so those are its weight.
std::vector<idx_t> cut_graph(const AgentConfigs& configs, const std::vector<Address>& agents, std::size_t parts) {
  IdVector<Address, idx_t> vertex(configs.address_map().agents(), -1);
  for (std::size_t i = 0; i < agents.size(); ++i) vertex[agents[i]] = static_cast<idx_t>(i);
  std::vector<idx_t> first_edge{0};
  std::vector<idx_t> edges;
  std::vector<idx_t> weights;
  for (const Address agent : agents) {
    for (const Address contact : configs.contacts(agent)) {
      if (vertex[contact] >= 0) edges.push_back(vertex[contact]);
    }
    first_edge.push_back(static_cast<idx_t>(edges.size()));
    weights.push_back(1 + static_cast<idx_t>(configs.contacts(agent).size()));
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
  const MetisSignalGuard guard;
  if (METIS_PartGraphRecursive(&vertices, &constraints, first_edge.data(), edges.data(), weights.data(), nullptr,
                               nullptr, &count, nullptr, nullptr, options.data(), &cut, part.data()) != METIS_OK) {
    throw RunError("cannot divide the agents among {} processes. Try --in-process.", parts);
  }
  return part;
}

void fill_empty_nodes(Partition& partition, std::size_t nodes) {
  IdVector<NodeId, std::size_t> agents(nodes);
  for (const NodeId home : partition) ++agents[home];
  std::size_t mover = 1;
  for (const NodeId node : agents.ids()) {
    if (agents[node] > 0) continue;
    while (mover < partition.size() && agents[partition[Address(mover)]] < 2) ++mover;
    if (mover == partition.size()) return;
    --agents[partition[Address(mover)]];
    ++agents[partition[Address(mover)] = node];
  }
}

}  // namespace

Partition process_per_agent(const AddressMap& address_map) {
  Partition partition(address_map.agents());
  for (const Address agent : partition.ids()) partition[agent] = NodeId(agent.value);
  return partition;
}

void order_by_neighbourhood(const AgentConfigs& configs, std::vector<Address>& agents) {
  constexpr std::size_t kNeighbourhood = 256;
  if (agents.size() < 2 * kNeighbourhood) return;
  const std::vector<idx_t> parts = cut_graph(configs, agents, agents.size() / kNeighbourhood);
  std::vector<std::pair<idx_t, Address>> ordered;
  ordered.reserve(agents.size());
  for (std::size_t i = 0; i < agents.size(); ++i)
    ordered.emplace_back(agents[i] == kSynchronizer ? -1 : parts[i], agents[i]);
  std::ranges::sort(ordered);
  std::ranges::transform(ordered, agents.begin(), &std::pair<idx_t, Address>::second);
}

Partition pack_agents(const AgentConfigs& configs, std::size_t nodes) {
  Partition partition(configs.address_map().agents(), kHub);
  if (nodes == 1) return partition;
  const std::vector<idx_t> part = cut_graph(configs, configs.everyone(), nodes);
  for (const Address agent : partition.ids()) partition[agent] = NodeId(part[agent.value]);
  partition[kSynchronizer] = kHub;
  fill_empty_nodes(partition, nodes);
  return partition;
}

}  // namespace almanac
