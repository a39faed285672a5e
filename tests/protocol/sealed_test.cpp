// A sealed deployment gives the schedule of a local sealed run, whatever the hosts, the network and the hub's relay do.
#include <gmock/gmock.h>

#include "common/explain/violations.hpp"
#include "common/runtime/sealing_check.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

RunRequest sealed_request(const std::string& strategy, std::uint64_t seed) {
  RunRequest request = request_for(strategy, seed);
  request.settings.set_sealed(true);
  return request;
}

Instance instance_of_any_kind(std::uint64_t seed, Random& random) {
  Instance instance = seed % 5 == 0 ? random_series(random(), {.most_people = 5, .most_meetings = 4, .most_slots = 14})
                                    : random_instance_or_days(random(), {.most_people = 7, .most_meetings = 6});
  if (seed % 2 == 1) add_pins_and_a_past(instance, random);
  // Only then do hosts negotiate as a local run does. For their other re-plans, see deployed_replanning_test.cpp.
  if (instance.previous && !instance.move_cost) instance.move_cost = 100;
  return instance;
}

void expect_the_local_schedule(const SimulatedCluster& cluster, const Instance& instance, const RunRequest& request) {
  ASSERT_THAT(cluster.fouls(), IsEmpty());
  ASSERT_THAT(cluster.complaints(), testing::Each(testing::Not(HasSubstr("agent "))));
  ASSERT_TRUE(cluster.schedule()) << cluster.simulation().node(kHub)->failure();
  EXPECT_THAT(find_violations(instance, *cluster.schedule()), IsEmpty());
  EXPECT_THAT(cluster.dissenters(), IsEmpty());
  const Schedule local = solve(instance, request);
  EXPECT_EQ(cluster.schedule()->meetings, without_reasons(local.meetings));
  EXPECT_EQ(cluster.schedule()->rounds, local.rounds);
}

class Sealed : public testing::TestWithParam<std::string> {};

TEST_P(Sealed, AnyHostsAndFaultsEndInTheLocalSchedule) {
  std::map<std::string, std::uint64_t> fired;
  const std::vector<std::uint64_t> all = seeds(100);
  for (const std::uint64_t seed : all) {
    SCOPED_TRACE(replay(seed));
    Random random(derive_seed(seed, GetParam()));
    const Instance instance = instance_of_any_kind(seed, random);
    Deployment deployment{instance, sealed_request(GetParam(), seed),
                          hosts_behind_a_hub(instance, random.between(1, 7))};
    if (random.chance(0.3)) deployment.hosts[NodeId(1)].address = "127.0.0.2";
    SimulatedCluster cluster(deployment);
    for (const NodeId node : deployment.hosts.ids()) ASSERT_EQ(fault_in_sealing(cluster.config(node)), std::nullopt);
    cluster.start({}, seed);
    cluster.run();
    ASSERT_NO_FATAL_FAILURE(expect_the_local_schedule(cluster, instance, deployment.request));

    cluster.start(FaultMix::draw(random, cluster.simulation().frames(), cluster.nodes()), seed);
    cluster.run();
    ASSERT_NO_FATAL_FAILURE(expect_the_local_schedule(cluster, instance, deployment.request));
    for (const auto& [fault, count] : cluster.simulation().faults_fired()) fired[fault] += count;
  }
  for (const char* fault : {"loss", "repeat", "garble", "partition", "stall", "reconnect", "crash", "hub crash"})
    EXPECT_TRUE(all.size() == 1 || fired[fault] > 0) << fault << " never struck";
}

TEST_P(Sealed, TheLeastPreferenceIsEnoughForAPlace) {
  Instance instance{.calendar = {1, 2}, .people = {{"ana"}, {"bo"}}};
  instance.meetings.push_back({{.id = "talk", .length = 1}});
  instance.meetings.front().attendees = {{PersonId(0), false, {{1, 1}}}, {PersonId(1), true, {}}};
  EXPECT_EQ(solve(instance, sealed_request(GetParam(), 1)).meetings.front().start, 1);
}

TEST_P(Sealed, AHubThatTampersWithTheRelayChangesNoAgenda) {
  std::map<std::string, std::uint64_t> fired;
  const std::vector<std::uint64_t> all = seeds(20);
  for (const std::uint64_t seed : all) {
    SCOPED_TRACE(replay(seed));
    Random random(derive_seed(seed, GetParam()));
    const Instance instance = instance_of_any_kind(seed, random);
    const Deployment deployment{instance, sealed_request(GetParam(), seed), hosts_behind_a_hub(instance, 4)};
    SimulatedCluster cluster(deployment);
    // The restart gives the hub frames of an earlier epoch to send again.
    cluster.start({.tampering = 0.15}, seed).take_down(NodeId(1), 150, Duration(500));
    cluster.run();
    ASSERT_NO_FATAL_FAILURE(expect_the_local_schedule(cluster, instance, deployment.request));
    for (const auto& [fault, count] : cluster.simulation().faults_fired()) fired[fault] += count;
  }
  for (const char* fault : {"altered", "renumbered", "false sender", "misrouted", "turned back", "replayed", "crash"})
    EXPECT_TRUE(all.size() == 1 || fired[fault] > 0) << fault << " never struck";
}

TEST_P(Sealed, SkipMissingGoesOnWithoutAHost) {
  for (const std::uint64_t seed : seeds(40)) {
    SCOPED_TRACE(replay(seed));
    Random random(derive_seed(seed, GetParam()));
    const Instance instance = instance_of_any_kind(2 * seed, random);
    Deployment deployment{instance, sealed_request(GetParam(), seed), hosts_behind_a_hub(instance, 4)};
    deployment.request.hosting.skip_missing = true;
    SimulatedCluster cluster(deployment);
    cluster.start({}, seed).take_down(NodeId(2), 0);
    cluster.run();
    ASSERT_THAT(cluster.fouls(), IsEmpty());
    ASSERT_THAT(cluster.complaints(), IsEmpty());
    ASSERT_TRUE(cluster.schedule()) << cluster.simulation().node(kHub)->failure();
    EXPECT_THAT(cluster.dissenters(), IsEmpty());
  }
}

INSTANTIATE_TEST_SUITE_P(Strategy, Sealed, testing::Values("market", "alma", "alma-learning"), test_name);

TEST(Relay, ServesAnUnsealedRunWhoseMeetingsAreOnHostsWithoutAddresses) {
  for (const std::uint64_t seed : seeds(40)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    const Instance instance = instance_of_any_kind(seed, random);
    Deployment deployment{instance, request_for("market", seed), hosts_behind_a_hub(instance, 3)};
    for (const MeetingId id : instance.meetings.ids())
      deployment.hosts[NodeId(1 + random.below(3))].pinned.push_back(AddressMap::address(id));
    SimulatedCluster cluster(deployment);
    FaultMix faults = FaultMix::draw(random, 2000, cluster.nodes());
    faults.tampering = 0.05;
    cluster.start(faults, seed);
    cluster.run();
    ASSERT_NO_FATAL_FAILURE(expect_the_local_schedule(cluster, instance, deployment.request));
  }
}

}  // namespace
}  // namespace almanac::test
