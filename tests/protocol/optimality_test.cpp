#include <gtest/gtest.h>

#include "launcher/engine/solve.hpp"
#include "launcher/research/generator/generator.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

constexpr Shape kTiny{.most_people = 5, .most_meetings = 6, .most_slots = 8};

TEST(Exact, EqualsBruteForce) {
  for (const std::uint64_t seed : seeds(150)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = random_instance(seed, kTiny);
    const Schedule schedule = solve(instance, request_for("exact", seed));
    EXPECT_EQ(schedule.welfare, to_real(best_welfare(instance)));
    EXPECT_EQ(schedule.upper_bound, schedule.welfare);
  }
}

TEST(Market, BoundsTheOptimumAndComesClose) {
  double shares = 0;
  int instances = 0;
  for (const std::uint64_t seed : seeds(500)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = random_instance(seed, kTiny);
    const double optimum = to_real(best_welfare(instance));
    const Schedule schedule = solve(instance, request_for("market", seed));
    EXPECT_GE(schedule.upper_bound, optimum);
    if (optimum == 0) continue;
    shares += schedule.welfare / optimum;
    ++instances;
  }
  RecordProperty("share_of_optimum", std::to_string(shares / instances));
  EXPECT_GE(shares / instances, 0.98);
}

TEST(Market, BoundsWhatExactProvesOnOffices) {
  for (const std::uint64_t seed : seeds(6)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = generate_instance({.people = 15, .meetings = 16, .calendar = {3, 24}, .seed = seed});
    const Schedule exact = solve(instance, request_for("exact", seed));
    EXPECT_GE(solve(instance, request_for("market", seed)).upper_bound, exact.welfare);
  }
}

TEST(Market, DoesNotDependOnTheScaleOfPreferences) {
  const Instance instance = generate_instance({.people = 25, .meetings = 50});
  Instance scaled = instance;
  for (Meeting& meeting : scaled.meetings) {
    for (Attendee& attendee : meeting.attendees) {
      for (Offer& offer : attendee.offers) offer.value /= 10;
    }
  }
  double ratio = 0;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    ratio += 10 * solve(scaled, request_for("market", seed)).welfare /
             solve(instance, request_for("market", seed)).welfare / 5;
  }
  EXPECT_NEAR(ratio, 1, 0.01);
}

TEST(Market, CopesWithTiesAndWithOneStartOrNone) {
  for (const Preference value : {Preference{1}, kFullPreference}) {
    Instance instance{.calendar = {1, 10}, .people = {{"ana"}}};
    for (const Slot starts : {0, 1, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10}) {
      Attendee ana;
      for (Slot start = 0; start < starts; ++start) ana.offers.push_back({start, value});
      instance.meetings.push_back({{.id = std::to_string(instance.meetings.size())}, LocationId(), {ana}});
    }
    const Schedule schedule = solve(instance, request_for("market", 1));
    EXPECT_EQ(schedule.welfare, to_real(Utility{10} * value));
    EXPECT_LE(schedule.upper_bound, to_real(Utility{11} * value));
    EXPECT_LE(schedule.rounds, 500U);
  }
}

}  // namespace
}  // namespace almanac::test
