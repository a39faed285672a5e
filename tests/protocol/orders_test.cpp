#include <gmock/gmock.h>

#include "common/explain/violations.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/score.hpp"
#include "common/support/errors.hpp"
#include "common/support/random.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Instance tiny_orders(std::uint64_t seed) {
  Instance instance = random_instance(seed, {.most_people = 4, .most_meetings = 4, .most_slots = 9});
  Random random(seed);
  if (seed % 2 == 1) add_days(instance, random);
  add_orders(instance, random);
  return instance;
}

// Meetings of one slot and one person each, who all like an earlier start better.
Instance chain(int meetings, Slot slots, const Gap& gap) {
  Instance instance{.calendar = {1, slots}};
  for (int number = 0; number < meetings; ++number) {
    instance.people.push_back({"p" + std::to_string(number)});
    Attendee attendee{PersonId(number)};
    for (Slot start = 0; start < slots; ++start) attendee.offers.push_back({start, to_preference(1 - 0.01 * start)});
    instance.meetings.push_back({{.id = "m" + std::to_string(number)}, LocationId(), {attendee}});
    if (number > 0) instance.orders.push_back({MeetingId(number), MeetingId(number - 1), gap});
  }
  return instance;
}

TEST(Orders, ExactEqualsBruteForce) {
  for (const std::uint64_t seed : seeds(150)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = tiny_orders(seed);
    EXPECT_NEAR(solve(instance, request_for("exact", seed)).score.value(), to_real(best_score(instance)), 1e-5);
  }
}

TEST(Orders, MarketBoundsTheOptimumAndMostlyReachesIt) {
  int reached = 0;
  int instances = 0;
  for (const std::uint64_t seed : seeds(500)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = tiny_orders(seed);
    if (instance.orders.empty()) continue;
    const double optimum = to_real(best_score(instance));
    const Schedule schedule = solve(instance, request_for("market", seed));
    EXPECT_GE(schedule.score_bound, optimum);
    EXPECT_GE(schedule.upper_bound, to_real(best_welfare(instance)));
    reached += schedule.score > optimum - 1e-6 ? 1 : 0;
    ++instances;
  }
  RecordProperty("reached", std::to_string(reached) + " of " + std::to_string(instances));
  EXPECT_GE(reached, 0.85 * instances);
}

TEST(Orders, AreCheckedAndSurviveTheirFile) {
  Instance instance = parse_instance(decode_source("test.json", instance_to_json(chain(2, 8, {1, 2}))));
  EXPECT_EQ(instance.orders, chain(2, 8, {1, 2}).orders);
  const auto violations = [&](std::optional<Slot> earlier, std::optional<Slot> later) {
    return find_violations(instance, Placements{{.start = later}, {.start = earlier}});
  };
  for (const Slot later : {3, 4}) EXPECT_THAT(violations(1, later), ElementsAre());
  for (const Slot later : {0, 1, 2, 5}) {
    EXPECT_THAT(violations(1, later),
                ElementsAre(R"("m0": it must come at least 3 hours and at most 6 hours after "m1")"));
  }
  EXPECT_THAT(violations(1, std::nullopt), ElementsAre());
  EXPECT_THAT(violations(std::nullopt, 3), ElementsAre(HasSubstr("which has no place")));
  instance.orders.push_back({MeetingId(0), MeetingId(1)});
  EXPECT_THAT([&] { instance_from(instance_to_json(instance)); },
              testing::ThrowsMessage<InputError>(HasSubstr("wait for each other")));
}

class OrdersUnder : public testing::TestWithParam<std::string> {};

TEST_P(OrdersUnder, PlaceAChainWhoseMeetingsAllWantTheFirstSlot) {
  for (const bool shares_a_person : {false, true}) {
    Instance instance = chain(5, 12, {1, 1});
    for (Meeting& meeting : instance.meetings) {
      if (shares_a_person) meeting.attendees.front().person = PersonId(0);
    }
    EXPECT_EQ(count_placed(solve(instance, request_for(GetParam(), 1)).meetings), 5U);
  }
}

TEST_P(OrdersUnder, LeaveOutAllThatFollowAMeetingWithoutAPlace) {
  Instance instance = chain(4, 12, {});
  instance.people[PersonId(2)].busy = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  instance.meetings[MeetingId(0)].pinned = 9;
  const Schedule schedule = solve(instance, request_for(GetParam(), 1));
  EXPECT_EQ(count_placed(schedule.meetings), 1U);
  EXPECT_EQ(schedule.meetings[MeetingId(0)].reason, R"(it follows "m1", which has no place)");
}

TEST_P(OrdersUnder, FitAMeetingInBeforeOneThatIsPinned) {
  Instance instance = chain(2, 12, {0, 1});
  instance.meetings[MeetingId(0)].pinned = 9;
  EXPECT_EQ(solve(instance, request_for(GetParam(), 1)).meetings[MeetingId(1)].start, 7);
}

TEST_P(OrdersUnder, LeaveTimeForAFollower) {
  Instance instance = chain(3, 12, {1, 2});
  for (Offer& offer : instance.meetings[MeetingId(2)].attendees.front().offers)
    offer.value = to_preference(0.1 + 0.08 * offer.start);
  EXPECT_EQ(count_placed(solve(instance, request_for(GetParam(), 1)).meetings), 3U);
}

TEST_P(OrdersUnder, PutAMeetingFirstForTheSakeOfItsFollower) {
  Instance instance = chain(3, 4, {});
  instance.orders.pop_back();
  Meeting& rival = instance.meetings[MeetingId(2)];
  rival.length = 4;
  rival.attendees.front().person = PersonId(1);
  for (const auto& [number, bonus] : {std::pair(0, 100), std::pair(1, 10), std::pair(2, 30)})
    instance.meetings[MeetingId(number)].bonus = to_utility(bonus);
  EXPECT_TRUE(solve(instance, request_for(GetParam(), 1)).meetings[MeetingId(0)].start);
}

TEST(Orders, GreedyBooksTheEarlierMeetingFirstHoweverDearItIs) {
  Instance instance = chain(2, 6, {});
  instance.people[PersonId(1)].days = {.workdays = {{0, 6}}, .comfort = {.visit = to_utility(5)}};
  for (Meeting& meeting : instance.meetings) meeting.bonus = to_utility(20);
  EXPECT_EQ(count_placed(solve(instance, request_for("greedy", 1)).meetings), 2U);
}

INSTANTIATE_TEST_SUITE_P(Strategy, OrdersUnder, testing::ValuesIn(strategy_names()), test_name);

}  // namespace
}  // namespace almanac::test
