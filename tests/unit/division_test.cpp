#include <gtest/gtest.h>

#include <array>

#include "common/compile/steering.hpp"
#include "launcher/engine/division/topology.hpp"
#include "launcher/research/generator/generator.hpp"

namespace almanac::test {
namespace {

TEST(AgentConfigs, OnlyAPersonsOwnAgentHoldsTheirPreferences) {
  const Instance instance = generate_instance({.people = 5, .meetings = 6});
  const Problem problem = steered_problem_of(instance);
  const AgentConfigs configs(problem, {}, 1);
  for (const Address agent : IdRange<Address>{configs.address_map().agents()}) {
    const proto::NodeConfig config = configs.config_for(std::array{agent});
    EXPECT_EQ(config.has_synchronizer(), agent == kSynchronizer);
    EXPECT_EQ(config.events_size(), configs.address_map().is_meeting(agent) ? 1 : 0);
    ASSERT_EQ(config.owners_size(), configs.address_map().is_person(agent) ? 1 : 0);
    if (config.owners().empty()) continue;
    EXPECT_EQ(config.owners(0).id(), instance.people[configs.address_map().person(agent)].id);
    EXPECT_EQ(config.owners(0).invitations_size(), std::ssize(configs.contacts(agent)));
  }
}

TEST(Placement, KeepsEventsWithTheirAttendees) {
  const Instance instance = generate_instance({.people = 1000, .meetings = 1000, .starts = 1});
  const Problem problem = steered_problem_of(instance);
  const AgentConfigs configs(problem, {}, 1);
  const Partition partition = pack_agents(configs, 2);
  std::array<double, 2> links{};
  double crossing = 0;
  for (const Address agent : partition.ids()) {
    for (const Address contact : configs.contacts(agent)) {
      ++links.at(partition[agent].value);
      crossing += partition[agent] != partition[contact] ? 1 : 0;
    }
  }
  EXPECT_LT(crossing / (links[0] + links[1]), 0.1);
  EXPECT_NEAR(links[0] / links[1], 1, 0.1);
}

TEST(Placement, LeavesNoProcessEmpty) {
  const Instance instance = generate_instance({.people = 30, .meetings = 50, .starts = 1});
  const Problem problem = steered_problem_of(instance);
  const AgentConfigs configs(problem, {}, 1);
  for (std::size_t nodes = 1; nodes <= configs.address_map().agents(); ++nodes) {
    const Topology topology(configs, pack_agents(configs, nodes), nodes);
    for (const NodeId node : IdRange<NodeId>{nodes}) EXPECT_FALSE(topology.agents(node).empty()) << nodes;
  }
}

TEST(Topology, PeopleOnlyConnect) {
  const Instance instance = generate_instance({.people = 4, .meetings = 4});
  const Problem problem = steered_problem_of(instance);
  const AgentConfigs configs(problem, {}, 1);
  const Topology topology(configs, process_per_agent(configs.address_map()), configs.address_map().agents());
  const IdVector<NodeId, Site> sites(topology.size(), Site{.endpoint = "somewhere"});
  const proto::Network person = topology.config_for(NodeId(8), sites, 1, {}).network();
  EXPECT_TRUE(person.listen().empty());
  for (const auto& peer : person.peers()) EXPECT_FALSE(peer.endpoint().empty());
}

}  // namespace
}  // namespace almanac::test
