#include <gmock/gmock.h>

#include "common/explain/violations.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/agendas.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Instance tiny_pools(std::uint64_t seed) {
  Instance instance = random_instance(seed, {.most_people = 5, .most_meetings = 4, .most_slots = 6});
  Random random(seed);
  if (seed % 2 == 1) add_days(instance, random);
  add_pools(instance, random);
  if (seed % 3 == 0) add_further_rooms(instance, random);
  return instance;
}

// Meetings of one slot, each of which needs some of the same people, who like all starts alike.
Instance rota(int people, int meetings, Slot slots, int seats) {
  Instance instance{.calendar = {1, slots}};
  Meeting meeting;
  meeting.seats = {seats};
  for (int number = 0; number < people; ++number) {
    instance.people.push_back({"p" + std::to_string(number)});
    Attendee& member = meeting.attendees.emplace_back(Attendee{PersonId(number), true, {}, 1});
    for (Slot start = 0; start < slots; ++start) member.offers.push_back({start, to_preference(0.9 - 0.01 * number)});
  }
  for (int number = 0; number < meetings; ++number)
    instance.meetings.emplace_back(meeting).id = "m" + std::to_string(number);
  return instance;
}

TEST(Pools, ExactEqualsBruteForce) {
  for (const std::uint64_t seed : seeds(150)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = tiny_pools(seed);
    EXPECT_NEAR(solve(instance, request_for("exact", seed)).score.value(), to_real(best_score(instance)), 1e-5);
  }
}

TEST(Pools, MarketBoundsTheOptimumAndMostlyReachesIt) {
  int reached = 0;
  int instances = 0;
  for (const std::uint64_t seed : seeds(400)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = tiny_pools(seed);
    if (std::ranges::all_of(instance.meetings, [](const Meeting& meeting) { return meeting.seats.empty(); })) continue;
    const double optimum = to_real(best_score(instance));
    const Schedule schedule = solve(instance, request_for("market", seed));
    EXPECT_GE(schedule.score_bound, optimum);
    EXPECT_GE(schedule.upper_bound, to_real(best_welfare(instance)));
    reached += schedule.score > optimum - 1e-6 ? 1 : 0;
    ++instances;
  }
  RecordProperty("reached", std::to_string(reached) + " of " + std::to_string(instances));
  EXPECT_GE(reached, 0.9 * instances);
}

TEST(Pools, AreCheckedAndSurviveTheirFile) {
  Instance written = rota(3, 1, 1, 1);
  written.meetings.front().seats = {1, 1};
  written.meetings.front().attendees.back().pools = 3;
  const Instance instance = instance_from(instance_to_json(written));
  EXPECT_EQ(instance.meetings, written.meetings);
  const auto violations = [&](const std::vector<PersonId>& absent) {
    return find_violations(instance, Placements{{.start = 0, .absent = absent}});
  };
  EXPECT_THAT(violations({PersonId(0)}), ElementsAre());
  EXPECT_THAT(violations({PersonId(2)}),
              ElementsAre(R"("m0": it needs 1 of p0, p1 and p2, and 1 of p2, but has "p0" and "p1")"));
  EXPECT_THAT(violations({PersonId(0), PersonId(1)}), ElementsAre(HasSubstr(R"(but has "p2")")));
  EXPECT_THAT(violations({}), ElementsAre(HasSubstr("it needs")));
}

class PoolsUnder : public testing::TestWithParam<std::string> {};

TEST_P(PoolsUnder, TurnToOthersWhenTheKeenestAreTaken) {
  EXPECT_GE(count_placed(solve(rota(6, 6, 2, 2), request_for(GetParam(), 1)).meetings), 6U);
}

TEST_P(PoolsUnder, KeepWhoWasChosenInAReplan) {
  Instance instance = rota(4, 1, 3, 2);
  instance.previous = {.meetings = {{"m0", 1, "", {}, {"p2", "p3"}}}};
  instance.people[PersonId(2)].busy = {1};
  const Schedule schedule = solve(instance, request_for(GetParam(), 1));
  EXPECT_EQ(schedule.meetings.front(), (Placement{.start = 1, .absent = {PersonId(1), PersonId(2)}}));
  EXPECT_THAT(schedule.changes,
              ElementsAre(Change{"m0", "reassigned", "p2 and p3", "p0 and p3", "p2 is busy at its old time"}));
}

INSTANTIATE_TEST_SUITE_P(Strategy, PoolsUnder, testing::ValuesIn(strategy_names()), test_name);

TEST(Pools, ShareTheLoadWhereWishesAreWeighed) {
  Instance instance = rota(4, 12, 12, 1);
  for (Person& person : instance.people) person.days.comfort.chosen = to_utility(0.05);
  for (const char* strategy : {"market", "greedy", "exact"}) {
    const Problem problem = problem_of(instance);
    const Agendas agendas(problem, solve(instance, request_for(strategy, 1)).meetings);
    for (const PersonId person : instance.people.ids()) EXPECT_EQ(agendas.chosen_time(person), 3) << strategy;
  }
}

}  // namespace
}  // namespace almanac::test
