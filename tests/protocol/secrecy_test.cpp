// What the hosts of a sealed run are sent says nothing that the promise forbids, and no mask serves twice.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "common/runtime/sealing_check.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

constexpr int kPeople = 6;  // Each has a host. That of the nth, counting from 0, is node n + 1.
constexpr Slot kDayLength = 12;
constexpr Slot kClosedAnyway = 5;

// Persons 0 and 1 meet only together with person 2, who is busy at `kClosedAnyway`. One of them is busy then too.
Instance office_in_which(PersonId also_busy) {
  Instance instance{.calendar = {1, kDayLength}};
  for (int nth = 0; nth < kPeople; ++nth) instance.people.push_back({.id = fmt::format("p{}", nth), .busy = {nth + 6}});
  for (const PersonId person : {also_busy, PersonId(2)}) {
    std::vector<Slot>& busy = instance.people[person].busy;
    busy.insert(busy.begin(), kClosedAnyway);
  }
  Random random(7);
  for (const std::vector<int>& people : std::vector<std::vector<int>>{
           {0, 1, 2, 3}, {0, 2, 4}, {1, 2, 5}, {0, 1, 2, 4, 5}, {3, 4, 5}, {3, 5}, {0, 2, 3}}) {
    Meeting& meeting = instance.meetings.emplace_back();
    meeting.id = fmt::format("m{}", instance.meetings.size());
    for (const int person : people) {
      Attendee& attendee = meeting.attendees.emplace_back(Attendee{PersonId(person)});
      for (Slot start = 0; start < kDayLength; ++start)
        attendee.offers.push_back({start, to_preference(0.1 + 0.9 * random.unit())});
    }
  }
  return instance;
}

Deployment sealed_deployment(const Instance& instance, const std::string& strategy) {
  Deployment deployment{instance, request_for(strategy, 1), hosts_behind_a_hub(instance, kPeople)};
  deployment.request.settings.set_sealed(true);
  return deployment;
}

// As a broken source of randomness would.
void fix_entropy(SimulatedCluster& cluster) {
  for (const NodeId node : IdRange<NodeId>{cluster.nodes()})
    cluster.secret_source(node).entropy = [node](std::span<unsigned char> bytes) {
      std::ranges::fill(bytes, 8 * node.value);
    };
}

// Empty if it has none, or if the sender is alone with the receiver and so has nobody to share a mask with.
Words masked_words_in(const proto::Message& message, std::size_t senders) {
  const auto& words = message.has_openings() ? message.openings().words()
                      : message.has_totals() ? message.totals().words()
                      : message.has_sums()   ? message.sums().words()
                                             : message.collision().words();
  return senders > 1 || message.has_totals() || message.has_openings() ? Words(words.begin(), words.end()) : Words();
}

class Secrecy : public testing::TestWithParam<std::string> {
 protected:
  using Received = std::map<NodeId, std::map<std::pair<Address, Address>, std::vector<std::string>>>;

  // Both offices get the same keys and the same entropy, and so the same masks. Only the words by which a start is
  // closed still differ; the hub's answer to them, which is compared, has all that their sums say.
  Received received_in(PersonId also_busy, const std::function<void(proto::NodeConfig&)>& plant) {
    const Instance instance = office_in_which(also_busy);
    SimulatedCluster cluster(sealed_deployment(instance, GetParam()));
    for (const NodeId node : IdRange<NodeId>{cluster.nodes()}) {
      proto::NodeConfig& config = cluster.config(node);
      auto& [first_config, first_source] = first_.try_emplace(node, config, cluster.secret_source(node)).first->second;
      config.set_run(first_config.run());
      *config.mutable_network() = first_config.network();
      *config.mutable_sealing()->mutable_hosts() = first_config.sealing().hosts();
      cluster.secret_source(node) = first_source;
      plant(config);
    }
    fix_entropy(cluster);
    Received received;
    cluster.set_tap([&](std::uint64_t, Address from, Address to, NodeId node, proto::Message message) {
      EXPECT_THAT(message.openings().words(), testing::Each(testing::Ne(0)));
      if (message.has_openings()) std::ranges::fill(*message.mutable_openings()->mutable_words(), 1);
      received[node][{from, to}].push_back(message.SerializeAsString());
    });
    cluster.start({}, 1);
    cluster.run();
    EXPECT_TRUE(cluster.schedule());
    EXPECT_EQ(received.size(), kPeople + 1);
    return received;
  }

  std::vector<int> nodes_that_can_tell(const std::function<void(proto::NodeConfig&)>& plant) {
    Received one = received_in(PersonId(0), plant);
    Received other = received_in(PersonId(1), plant);
    std::vector<int> nodes;
    for (const int node : {0, 3, 4, 5, 6}) {
      if (one[NodeId(node)] != other[NodeId(node)]) nodes.push_back(node);
    }
    return nodes;
  }

  // The secrets under the masks are small numbers, so two messages under one mask are close to each other in every
  // word. This counts such pairs, over two runs of one set of bundles, in each of which a host and the hub restart.
  static int masks_used_twice(SimulatedCluster& cluster, const Instance& instance) {
    constexpr std::uint64_t kClose = std::uint64_t{1} << 48U;
    std::vector<Words> messages;
    std::set<std::uint64_t> epochs;
    cluster.set_tap([&](std::uint64_t epoch, Address, Address to, NodeId, const proto::Message& message) {
      const std::uint32_t event = message.has_sums() ? message.sums().event() : message.has_collision() ? to.value : 1;
      const Words words = masked_words_in(message, instance.meetings[MeetingId(event - 1)].attendees.size() - 1);
      if (words.size() >= 3) messages.push_back(words);
      epochs.insert(epoch);
    });
    for (int run = 0; run < 2; ++run) {
      Simulation& simulation = cluster.start({}, 1);
      simulation.take_down(NodeId(3), 400, Duration(500));
      simulation.take_down(kHub, 900, Duration(500));
      cluster.run();
      EXPECT_TRUE(cluster.schedule());
    }
    EXPECT_EQ(epochs.size(), 3) << "both runs are to have the same three epochs";
    EXPECT_GT(messages.size(), 200);
    std::ranges::sort(messages);
    const auto is_close = [&](std::uint64_t a, std::uint64_t b) { return a - b + kClose < 2 * kClose; };
    int pairs = 0;
    for (auto one = messages.begin(); one != messages.end(); ++one) {
      pairs += std::ranges::all_of(*one, [&](std::uint64_t word) { return is_close(word, 0); }) ? 1 : 0;
      for (auto other = one + 1; other != messages.end() && is_close(one->front(), other->front()); ++other)
        pairs += std::equal(one->begin(), one->begin() + 3, other->begin(), is_close) ? 1 : 0;
    }
    return pairs;
  }

 private:
  std::map<NodeId, std::pair<proto::NodeConfig, SecretSource>> first_;
};

TEST_P(Secrecy, NobodyElseCanTellWhoIsBusyAtATimeThatIsClosedAnyway) {
  EXPECT_THAT(nodes_that_can_tell([](proto::NodeConfig&) {}), testing::IsEmpty());
}

TEST_P(Secrecy, ABoundaryThatLetsOffersThroughIsFoundOut) {
  const auto unmask = [](proto::NodeConfig& config) { config.mutable_sealing()->clear_hosts(); };
  EXPECT_THAT(nodes_that_can_tell(unmask), testing::Not(testing::IsEmpty()));
}

TEST_P(Secrecy, NoMaskIsUsedTwice) {
  const Instance instance = office_in_which(PersonId(0));
  SimulatedCluster cluster(sealed_deployment(instance, GetParam()));
  EXPECT_EQ(masks_used_twice(cluster, instance), 0);
}

TEST_P(Secrecy, MasksThatComeFromTheBundleAloneAreFoundOut) {
  const Instance instance = office_in_which(PersonId(0));
  SimulatedCluster cluster(sealed_deployment(instance, GetParam()));
  fix_entropy(cluster);
  EXPECT_GT(masks_used_twice(cluster, instance), 0);
}

INSTANTIATE_TEST_SUITE_P(Strategy, Secrecy, testing::Values("market", "alma"), test_name);

TEST(SealedBundle, IsRefusedIfTheOrganiserHasMadeItLeak) {
  const Instance instance = office_in_which(PersonId(0));
  SimulatedCluster cluster(sealed_deployment(instance, "market"));
  using Config = proto::NodeConfig;
  const std::map<std::string, std::function<void(Config&)>> edits{
      {"no masks", [](Config& config) { config.mutable_sealing()->clear_hosts(); }},
      {"not sealed", [](Config& config) { config.mutable_settings()->set_sealed(false); }},
      {"no encryption", [](Config& config) { config.mutable_network()->set_encrypted(false); }},
      {"a swapped key",
       [](Config& config) {
         config.mutable_network()->mutable_peers(1)->set_public_key(HostKey::generate().public_key());
       }},
      {"a meeting left off the list",
       [](Config& config) { config.mutable_sealing()->mutable_meetings()->RemoveLast(); }},
      {"a narrowed window", [](Config& config) { config.mutable_sealing()->mutable_meetings(0)->set_window(1, 1); }},
      {"fewer hosts to mask with",
       [](Config& config) { config.mutable_sealing()->mutable_meetings(0)->mutable_hosts()->RemoveLast(); }},
      {"a person asked as a guest",
       [](Config& config) { config.mutable_owners(0)->mutable_invitations(0)->set_role(proto::OPTIONAL); }},
      {"a meeting on the hub", [](Config& config) { config.mutable_network()->mutable_peers(0)->add_agents(5); }},
  };
  for (const auto& [what, edit] : edits) {
    Config config = cluster.config(NodeId(1));
    ASSERT_EQ(fault_in_sealing(config), std::nullopt);
    edit(config);
    EXPECT_NE(fault_in_sealing(config), std::nullopt) << what;
  }
}

}  // namespace
}  // namespace almanac::test
