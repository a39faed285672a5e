// Hosts re-plan in steps, without anyone seeing all calendars. They must keep the promises of a local re-plan.
#include <gmock/gmock.h>

#include "common/compile/apply.hpp"
#include "common/compile/steering.hpp"
#include "common/explain/violations.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/score.hpp"
#include "common/replan/chances.hpp"
#include "common/support/lists.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::IsEmpty;

// A strategy, with "sealed-" before it for a sealed run.
class DeployedReplanning : public testing::TestWithParam<std::string> {
 protected:
  static RunRequest request(std::uint64_t seed) {
    constexpr std::string_view kSealed = "sealed-";
    const bool is_sealed = GetParam().starts_with(kSealed);
    RunRequest made = request_for(GetParam().substr(is_sealed ? kSealed.size() : 0), seed);
    made.settings.set_sealed(is_sealed);
    return made;
  }

  // One that has been planned until no chance is left, with that schedule as its previous one.
  static Instance planned(std::uint64_t seed, Random& random) {
    Instance instance = seed % 4 == 0
                            ? random_series(random(), {.most_people = 5, .most_meetings = 4, .most_slots = 14})
                            : random_instance_or_days(random(), {.most_people = 7, .most_meetings = 8});
    if (seed % 4 == 1) add_debriefs(instance, random);
    for (int run = 0; run < 3; ++run) {
      const Problem problem = steered_problem_of(instance);
      Record record = apply(instance, problem, negotiate(problem, request_for("market", seed))).record;
      for (Record::Place& place : record.places) place.passed_over.clear();
      instance.previous = previous_on(instance.calendar, std::move(record));
    }
    return instance;
  }

  // Some meetings are new, and some people have become busy.
  static void disturb(Instance& instance, Random& random) {
    std::erase_if(instance.previous->meetings, [&](const Previous::Entry& /*entry*/) { return random.chance(0.2); });
    for (Person& person : instance.people) {
      const Slot slot = random.between(0, instance.calendar.slots() - 1);
      if (random.chance(0.4) && !is_in(slot, person.busy))
        person.busy.insert(std::ranges::lower_bound(person.busy, slot), slot);
    }
  }

  static Schedule run(SimulatedCluster& cluster, const Instance& instance, const FaultMix& faults, std::uint64_t seed) {
    cluster.start(faults, seed);
    cluster.run();
    EXPECT_THAT(cluster.fouls(), IsEmpty());
    EXPECT_TRUE(cluster.schedule()) << cluster.simulation().node(kHub)->failure()
                                    << testing::PrintToString(cluster.complaints());
    if (!cluster.schedule()) return {.meetings = Placements(instance.meetings.size())};
    EXPECT_THAT(find_violations(instance, *cluster.schedule()), IsEmpty());
    EXPECT_THAT(cluster.dissenters(), IsEmpty());
    return *cluster.schedule();
  }
};

TEST_P(DeployedReplanning, ChangesNothingIfNothingHasChanged) {
  int without_agents = 0;
  for (const std::uint64_t seed : seeds(40)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    const Instance instance = planned(seed, random);
    const Problem problem = steered_problem_of(instance);
    const Deployment deployment{instance, request(seed), hosts_behind_a_hub(instance, random.between(1, 4))};
    SimulatedCluster cluster(deployment);
    const Schedule schedule = run(cluster, instance, {}, seed);
    for (const MeetingId id : instance.meetings.ids()) {
      const Placement& before = problem.previous[id];
      const Placement& after = schedule.meetings[id];
      // A new deployment does not know which free starts the previous schedule has passed over.
      if (!before.start && !free_starts(Bookings::of(problem, problem.previous), id).empty()) continue;
      EXPECT_EQ(after.start, before.start) << instance.meetings[id].id;
      if (before.start) {
        EXPECT_EQ(std::tie(after.room, after.absent), std::tie(before.room, before.absent));
      }
    }
    if (instance.meetings.empty() || count_placed(problem.previous) < instance.meetings.size()) continue;
    EXPECT_EQ(schedule.messages, 0U);
    ++without_agents;
  }
  EXPECT_TRUE(without_agents > 0 || seeds(40).size() == 1);
}

TEST_P(DeployedReplanning, MovesOnlyForACauseAndSurvivesFaults) {
  int moves = 0;
  for (const std::uint64_t seed : seeds(60)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    Instance instance = planned(seed, random);
    disturb(instance, random);
    const Problem problem = steered_problem_of(instance);
    const Deployment deployment{instance, request(seed), hosts_behind_a_hub(instance, random.between(1, 4))};
    SimulatedCluster cluster(deployment);
    const Schedule schedule = run(cluster, instance, {}, seed);
    const Score score = score_of(problem, schedule.meetings);
    EXPECT_EQ(schedule.welfare, to_real(score.welfare));
    EXPECT_EQ(schedule.discomfort, to_real(score.discomfort));
    for (const MeetingId id : instance.meetings.ids()) {
      const Placement& before = problem.previous[id];
      if (!before.start || schedule.meetings[id].start == before.start || instance.meetings[id].series) continue;
      ++moves;
      Bookings others = Bookings::of(problem, schedule.meetings);
      others.remove(id);
      EXPECT_TRUE(!others.try_place(id, before) || others.orders().awaited_by(id, others.placements()) ||
                  problem.meetings[id].headcount() == 0)
          << instance.meetings[id].id << " could have stayed";
    }
    if (GetParam() == "msrac") continue;  // Its result depends on the order in which messages arrive.
    const FaultMix faults = FaultMix::draw(random, cluster.simulation().frames(), cluster.nodes());
    EXPECT_EQ(run(cluster, instance, faults, seed).meetings, schedule.meetings);
  }
  EXPECT_TRUE(moves > 0 || seeds(60).size() == 1);
}

// "old" stands at 1, where "new" must be. "far" has nothing to do with either.
TEST_P(DeployedReplanning, OpensOnlyWhatIsInTheWay) {
  Instance instance = instance_from(
      R"({"version": 1, "days": 1, "slots_per_day": 24, "people": [{"id": "ana"}, {"id": "bo"}, {"id": "cy"}],
    "meetings": [
      {"id": "old", "length": 1, "attendees": [{"person": "ana", "starts": [0, 1], "preferences": [0.9, 0.5]}]},
      {"id": "far", "length": 1, "attendees": [{"person": "cy", "starts": [0, 1], "preferences": [0.9, 0.5]}]},
      {"id": "new", "length": 1, "pinned": 1, "attendees": [{"person": "ana", "starts": [1], "preferences": [0.1]},
                                                            {"person": "bo", "starts": [1], "preferences": [0.1]}]}]})");
  instance.previous = Previous{{{"old", 1}, {"far", 1}}};
  const auto starts = [&] {
    const Deployment deployment{instance, request(1), hosts_behind_a_hub(instance, 3)};
    SimulatedCluster cluster(deployment);
    cluster.set_tap(
        [](std::uint64_t /*epoch*/, Address from, Address to, NodeId /*node*/, const proto::Message& /*message*/) {
          EXPECT_THAT((std::array{from, to}), testing::Each(testing::Ne(AddressMap::address(MeetingId(1)))));
        });
    return mapped(run(cluster, instance, {}, 1).meetings,
                  [](const Placement& place) { return place.start.value_or(-1); });
  };
  EXPECT_THAT(starts(), testing::ElementsAre(0, 1, 1));
  instance.meetings.front().moves = Moves::never;
  EXPECT_THAT(starts(), testing::ElementsAre(1, 1, -1));
}

INSTANTIATE_TEST_SUITE_P(Strategy, DeployedReplanning,
                         testing::Values("market", "alma", "distributed-greedy", "msrac", "dsa", "sealed-market",
                                         "sealed-alma"),
                         test_name);

}  // namespace
}  // namespace almanac::test
