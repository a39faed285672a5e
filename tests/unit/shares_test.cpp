#include <gtest/gtest.h>

#include <array>

#include "launcher/cluster/topology.hpp"
#include "launcher/generator/generator.hpp"

namespace almanac::test {
namespace {

TEST(Shares, OnlyAPersonsOwnAgentHoldsTheirPreferences) {
  const Instance instance = generate_instance({.people = 5, .meetings = 6});
  const Shares shares(instance, {}, 1);
  for (const Address agent : IdRange<Address>{shares.census().agents()}) {
    const proto::NodeConfig config = shares.config_for(std::array{agent});
    EXPECT_EQ(config.has_synchronizer(), agent == kSynchronizer);
    EXPECT_EQ(config.events_size(), shares.census().is_meeting(agent) ? 1 : 0);
    ASSERT_EQ(config.owners_size(), shares.census().is_person(agent) ? 1 : 0);
    if (config.owners().empty()) continue;
    EXPECT_EQ(config.owners(0).id(), instance.people[shares.census().person(agent)].id);
    EXPECT_EQ(config.owners(0).invitations_size(), std::ssize(shares.contacts(agent)));
  }
}

TEST(Placement, KeepsEventsWithTheirAttendees) {
  const Instance instance = generate_instance({.people = 1000, .meetings = 1000, .starts = 1});
  const Shares shares(instance, {}, 1);
  const Homes homes = pack_agents(shares, 2);
  std::array<double, 2> links{};
  double crossing = 0;
  for (const Address agent : homes.ids()) {
    for (const Address contact : shares.contacts(agent)) {
      ++links.at(homes[agent].value);
      crossing += homes[agent] != homes[contact] ? 1 : 0;
    }
  }
  EXPECT_LT(crossing / (links[0] + links[1]), 0.1);
  EXPECT_NEAR(links[0] / links[1], 1, 0.1);
}

TEST(Placement, LeavesNoProcessEmpty) {
  const Instance instance = generate_instance({.people = 30, .meetings = 50, .starts = 1});
  const Shares shares(instance, {}, 1);
  for (std::size_t nodes = 1; nodes <= shares.census().agents(); ++nodes) {
    const Topology topology(shares, pack_agents(shares, nodes), nodes);
    for (const NodeId node : IdRange<NodeId>{nodes}) EXPECT_FALSE(topology.agents(node).empty()) << nodes;
  }
}

TEST(Topology, PeopleOnlyConnect) {
  const Instance instance = generate_instance({.people = 4, .meetings = 4});
  const Shares shares(instance, {}, 1);
  const Topology topology(shares, process_per_agent(shares.census()), shares.census().agents());
  const IdVector<NodeId, Site> sites(topology.size(), Site{.endpoint = "somewhere"});
  const proto::Network person = topology.config_for(NodeId(8), sites, 1, {}).network();
  EXPECT_TRUE(person.listen().empty());
  for (const auto& peer : person.peers()) EXPECT_FALSE(peer.endpoint().empty());
}

}  // namespace
}  // namespace almanac::test
