#include <gmock/gmock.h>

#include "agents/strategies/market/day_patterns.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/explain/violations.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/runtime/conversions.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

Instance tiny_days(std::uint64_t seed) {
  Instance instance = random_instance(seed, {.most_people = 3, .most_meetings = 4, .most_slots = 10});
  Random random(seed);
  add_days(instance, random);
  return instance;
}

TEST(Days, ExactEqualsBruteForce) {
  for (const std::uint64_t seed : seeds(200)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = tiny_days(seed);
    const Schedule schedule = solve(instance, request_for("exact", seed));
    EXPECT_NEAR(*schedule.score, to_real(best_score(instance)), 1e-5);
    EXPECT_EQ(schedule.score_bound, schedule.score);
    EXPECT_GE(schedule.upper_bound, to_real(best_welfare(instance)));
  }
}

TEST(Days, MarketBoundsBruteForceAndMostlyReachesIt) {
  const std::vector<std::uint64_t> all = seeds(800);
  std::size_t reached = 0;
  for (const std::uint64_t seed : all) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = tiny_days(seed);
    const double optimum = to_real(best_score(instance));
    const Schedule schedule = solve(instance, request_for("market", seed));
    EXPECT_LE(schedule.score, optimum);
    EXPECT_GE(schedule.score_bound, optimum);
    EXPECT_GE(schedule.upper_bound, to_real(best_welfare(instance)));
    EXPECT_GE(*schedule.net_bound + 1e-9, schedule.welfare - schedule.discomfort);
    reached += schedule.score == optimum ? 1 : 0;
  }
  RecordProperty("reached", std::to_string(reached));
  EXPECT_GE(reached, all.size() * 85 / 100);
}

TEST(Days, SurviveJsonAndAConfiguration) {
  for (const std::uint64_t seed : seeds(50)) {
    const Instance instance = tiny_days(seed);
    EXPECT_EQ(instance_from(instance_to_json(instance)).people, instance.people);
    proto::OwnerShare share;
    *share.mutable_days() = to_message(instance.people.front().days);
    EXPECT_EQ(days_of(share), instance.people.front().days);
  }
}

// All patterns of a day are tried, for the best income and for the softmax.
TEST(Days, PatternsAreSearchedAsIfAllWereTried) {
  constexpr double kHeat = 0.2 * kFullPreference;
  for (const std::uint64_t seed : seeds(300)) {
    SCOPED_TRACE(replay(seed));
    Person person = tiny_days(seed).people.front();
    if (person.days.workdays.empty()) continue;
    Comfort& comfort = person.days.comfort;
    comfort.load = comfort.visit = 0;
    comfort.lunch_windows.resize(std::min<std::size_t>(1, comfort.lunch_windows.size()));
    const SlotRange range = person.days.workdays.front();
    const Workday day(range, comfort, person.busy);
    Random random(seed);
    std::vector<bool> bookable;
    std::vector<Utility> prices;
    for (Slot slot = range.first; slot < range.end; ++slot) {
      bookable.push_back(!std::ranges::binary_search(person.busy, slot) && random.chance(0.9));
      prices.push_back(bookable.back() ? to_utility(random.unit() - 0.3) : 0);
    }
    Utility best = 0;
    double all = 0;
    std::vector<double> weights(range.size());
    for (unsigned pattern = 0; pattern < 1U << range.size(); ++pattern) {
      std::vector<SlotRange> booked;
      Utility income = 0;
      for (Slot slot = 0; slot < range.size(); ++slot) {
        if ((pattern >> slot & 1U) == 0 || !bookable[slot]) continue;
        booked.push_back({range.first + slot, range.first + slot + 1});
        income += prices[slot];
      }
      if (std::ssize(booked) != std::popcount(pattern)) continue;
      best = std::max(best, income -= day.discomfort(booked));
      all += std::exp(static_cast<double>(income) / kHeat);
      for (const SlotRange& slot : booked)
        weights[slot.first - range.first] += std::exp(static_cast<double>(income) / kHeat);
    }
    const market::DayPatterns patterns(day, comfort, bookable);
    EXPECT_EQ(patterns.best_income(prices), best);
    std::vector<double> supply(range.size());
    patterns.supply(prices, kHeat, supply);
    for (Slot slot = 0; slot < range.size(); ++slot)
      EXPECT_NEAR(bookable[slot] ? supply[slot] : 0, weights[slot] / all, 1e-9);
  }
}

TEST(Days, TheCheckerNamesEachBrokenRule) {
  const Instance instance = instance_from(R"({"version": 1, "days": 1, "slots_per_day": 24,
    "people": [{"id": "ana", "busy": [9], "workdays": [[9, 17]], "max_per_day": 2, "buffer": 1}], "meetings": [
    {"id": "a", "length": 1, "attendees": [{"person": "ana", "starts": [10], "preferences": [1]}]},
    {"id": "b", "length": 1, "attendees": [{"person": "ana", "starts": [11], "preferences": [1]}]}]})");
  using testing::HasSubstr;
  EXPECT_THAT(
      find_violations(instance, Schedule{.welfare = 2, .meetings = {{10}, {11}}, .score = 3, .score_bound = 1}),
      testing::ElementsAre(HasSubstr("no buffer to their busy time"), HasSubstr("no buffer between"),
                           HasSubstr("above their limit"), HasSubstr("a score of 3"), HasSubstr("a score bound of 1")));
}

}  // namespace
}  // namespace almanac::test
