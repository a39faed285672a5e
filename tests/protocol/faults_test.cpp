#include <gmock/gmock.h>

#include "agents/strategies/registry.hpp"
#include "common/explain/violations.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> distributed_names() {
  std::vector<std::string> names;
  for (const Strategy& strategy : distributed_strategies()) names.emplace_back(strategy.name);
  return names;
}

class AnyFaults : public testing::TestWithParam<std::string> {};

TEST_P(AnyFaults, EndInTheScheduleOfAQuietRun) {
  std::map<std::string, std::uint64_t> fired;
  const std::vector<std::uint64_t> all = seeds(220);
  for (const std::uint64_t seed : all) {
    SCOPED_TRACE(replay(seed));
    Random random(derive_seed(seed, GetParam()));
    Instance instance = seed % 5 == 0
                            ? random_series(random(), {.most_people = 4, .most_meetings = 4, .most_slots = 14})
                            : random_instance_or_days(random(), {.most_people = 5, .most_meetings = 5});
    if (seed % 2 == 1) add_pins_and_a_past(instance, random);
    SimulatedCluster cluster(instance, request_for(GetParam(), seed), random.chance(0.3) ? 0 : random.between(2, 4));
    cluster.start({}, seed);
    cluster.run();
    const std::optional<Schedule> quiet = cluster.schedule();
    const FaultMix faults = FaultMix::draw(random, cluster.simulation().frames(), cluster.nodes());

    cluster.start(faults, seed);
    cluster.run();
    ASSERT_THAT(cluster.fouls(), IsEmpty());
    ASSERT_THAT(cluster.complaints(), testing::Each(testing::Not(HasSubstr("agent"))));
    ASSERT_TRUE(cluster.schedule()) << cluster.simulation().node(kHub)->failure();
    EXPECT_THAT(find_violations(instance, *cluster.schedule()), IsEmpty());
    EXPECT_THAT(cluster.dissenters(), IsEmpty());
    if (GetParam() != "msrac") {
      EXPECT_EQ(cluster.schedule(), quiet);
    }
    for (const auto& [fault, count] : cluster.simulation().faults_fired()) fired[fault] += count;

    if (seed % 20 != 0) continue;
    const std::uint64_t history = cluster.simulation().history_hash();
    cluster.start(faults, seed);
    cluster.run();
    EXPECT_EQ(cluster.simulation().history_hash(), history);
  }
  for (const char* fault :
       {"loss", "repeat", "garble", "long delay", "partition", "stall", "reconnect", "crash", "hub crash"}) {
    EXPECT_TRUE(all.size() == 1 || fired[fault] > 0) << fault << " never struck";
  }
}

INSTANTIATE_TEST_SUITE_P(Strategy, AnyFaults, testing::ValuesIn(distributed_names()), test_name);

class TwoMeetings : public testing::Test {
 protected:
  static constexpr NodeId kRaj{4};

  Instance instance = instance_from(R"({"version": 1, "days": 1, "slots_per_day": 4,
    "people": [{"id": "ana"}, {"id": "raj"}], "meetings": [
      {"id": "solo", "length": 1, "attendees": [{"person": "ana", "starts": [0, 1], "preferences": [1, 0.1]},
        {"person": "raj", "starts": [0, 1], "preferences": [0.1, 0.1], "optional": true}]},
      {"id": "pair", "length": 1, "attendees": [{"person": "ana", "starts": [0], "preferences": [1]},
        {"person": "raj", "starts": [0], "preferences": [1]}]}]})");
  RunRequest request = request_for("market", 1);
};

TEST_F(TwoMeetings, AnAgentThatStaysAwayIsNamedEverywhere) {
  for (const std::uint64_t frame : {0, 80}) {
    SimulatedCluster cluster(instance, request, 0);
    cluster.start({}, 1).take_down(kRaj, frame);
    cluster.run();
    EXPECT_FALSE(cluster.schedule());
    for (const NodeId node : IdRange<NodeId>{kRaj.value})
      EXPECT_THAT(cluster.simulation().node(node)->failure(), HasSubstr("person \"raj\""));
  }
}

TEST_F(TwoMeetings, ASynchronizerThatStaysAwayIsNamedEverywhere) {
  SimulatedCluster cluster(instance, request, 0);
  cluster.start({}, 1).take_down(kHub, 80);
  cluster.run();
  for (std::size_t node = 1; node < cluster.nodes(); ++node)
    EXPECT_THAT(cluster.simulation().node(NodeId(node))->failure(), HasSubstr("the synchronizer"));
}

TEST_F(TwoMeetings, SkipMissingGoesOnWithoutTheMeetingsThatNeedIt) {
  request.hosting.skip_missing = true;
  SimulatedCluster cluster(instance, request, 0);
  for (const Duration away : {Duration(60'400), Duration(600'000)}) {
    cluster.start({.usual_delay = Duration(40)}, 1).take_down(kRaj, 80, away);
    cluster.run();
    ASSERT_TRUE(cluster.schedule());
    EXPECT_EQ(cluster.schedule()->meetings, (Placements{{.start = 0, .absent = {PersonId(1)}}, {}}));
    EXPECT_FALSE(cluster.schedule()->upper_bound);
    EXPECT_THAT(cluster.simulation().node(kRaj)->failure(), testing::Not(IsEmpty()));
  }
}

}  // namespace
}  // namespace almanac::test
