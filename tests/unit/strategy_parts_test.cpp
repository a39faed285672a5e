#include <gtest/gtest.h>

#include <cmath>

#include "agents/strategies/alma/alma.hpp"
#include "agents/strategies/alma/alma_options.hpp"
#include "agents/strategies/alma/back_off.hpp"
#include "agents/strategies/market/closure.hpp"
#include "common/support/random.hpp"
#include "launcher/engine/solve.hpp"
#include "launcher/research/generator/generator.hpp"
#include "launcher/research/study/statistics.hpp"
#include "tests/support/hand_driven_agents.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

double back_off(proto::AlmaSettings::BackOff curve, double loss, std::uint32_t round = 0) {
  proto::AlmaSettings settings = tuned_alma_settings();
  settings.set_back_off(curve);
  return back_off_probability(settings, loss, round);
}

TEST(BackOff, FollowsTheFourCurves) {
  EXPECT_NEAR(back_off(proto::AlmaSettings::LOGISTIC, 0.4), 0.82807, 1e-5);
  EXPECT_NEAR(back_off(proto::AlmaSettings::EXPONENTIAL, 0.5), 0.22313, 1e-5);
  EXPECT_NEAR(back_off(proto::AlmaSettings::NORMAL, 0.66), 0.15866, 1e-5);
  EXPECT_DOUBLE_EQ(back_off(proto::AlmaSettings::LINEAR, 0.3), 0.7);
  EXPECT_DOUBLE_EQ(back_off(proto::AlmaSettings::LINEAR, 0), 0.95);
  EXPECT_DOUBLE_EQ(back_off(proto::AlmaSettings::LINEAR, 7), 0.05);
}

TEST(BackOff, FlattensByEInTenThousandRounds) {
  EXPECT_NEAR(back_off(proto::AlmaSettings::LOGISTIC, 0, 10'000), 1 / (1 + std::exp(-7.86 / std::exp(1))), 1e-12);
}

TEST(Closure, IsTheLargestOfTheBestSets) {
  constexpr unsigned kMembers = 9;
  for (const std::uint64_t seed : seeds(300)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    std::vector<Utility> gains(kMembers);
    for (Utility& gain : gains) gain = random.between(-4, 4);
    std::vector<market::Need> needs(random.below(16));
    for (market::Need& need : needs) {
      need.first = random.below(kMembers);
      need.second = (need.first + 1 + random.below(kMembers - 1)) % kMembers;
    }
    std::pair<Utility, std::vector<bool>> best;
    for (unsigned set = 0; set < 1U << kMembers; ++set) {
      std::pair<Utility, std::vector<bool>> tried;
      for (unsigned member = 0; member < kMembers; ++member) {
        tried.second.push_back((set >> member & 1U) != 0);
        tried.first += tried.second.back() ? gains[member] : 0;
      }
      const auto met = [&](const market::Need& need) { return !tried.second[need.first] || tried.second[need.second]; };
      if (std::ranges::all_of(needs, met)) best = std::max(best, tried);
    }
    EXPECT_EQ(market::best_closed_set(gains, needs), best.second);
  }
}

TEST(Learning, ReturnsItsBestIterationAndCanStopEarly) {
  const Instance instance = generate_instance({.people = 40, .meetings = 40});
  RunRequest request = request_for("alma-learning", 1);
  request.settings.mutable_learning()->set_iterations(512);
  const Schedule full = solve(instance, request);
  const std::span<const double> curve = full.learning_curve;
  ASSERT_EQ(curve.size(), 512U);
  EXPECT_EQ(full.welfare, std::ranges::max(curve));
  EXPECT_GT(estimate(curve.last(50)).mean, estimate(curve.first(10)).mean);
  request.settings.mutable_learning()->set_patience(1);
  EXPECT_LT(solve(instance, request).learning_curve.size(), 512U);
}

TEST(Msrac, ALateMeetingEvictsALesserOneThatHadSettled) {
  const Instance instance = instance_from(R"({"version": 1, "days": 1, "slots_per_day": 4, "people": [{"id": "ana"}],
    "meetings": [{"id": "urgent", "length": 1, "attendees": [{"person": "ana", "starts": [0], "preferences": [1]}]},
      {"id": "chat", "length": 1, "attendees": [{"person": "ana", "starts": [0, 1], "preferences": [0.5, 0.2]}]}]})");
  RunRequest request = request_for("msrac", 1);
  request.settings.add_late_events(1);
  EXPECT_EQ(solve(instance, request).meetings, (Placements{{.start = 0}, {.start = 1}}));

  HandDrivenAgents agents(instance, request);
  const std::string ready = "ready { top_utility: 1 attendees: 1 }";
  agents.deliver("urgent", "synchronizer", ready);
  using Lines = std::vector<std::string>;
  EXPECT_EQ(agents.deliver("chat", "synchronizer", ready), Lines{"chat: admit { }"});
  EXPECT_EQ(agents.deliver("chat", "synchronizer", "settled { start: 0 }"), Lines{"urgent: admit { }"});
  // Both have settled, but the victim of this eviction has yet to speak.
  EXPECT_EQ(agents.deliver("urgent", "synchronizer", "settled { start: 0 evictions: 7 }"), Lines{});
  EXPECT_EQ(agents.deliver("chat", "synchronizer", "settled { start: 1 evictions: 7 }"),
            (Lines{"chat: finish { }", "urgent: finish { }"}));
}

TEST(Statistics, GiveTheStandardErrorOfTheMean) {
  const Estimate value = estimate(std::vector<double>{1, 2, 3, 6});
  EXPECT_DOUBLE_EQ(value.mean, 3);
  EXPECT_DOUBLE_EQ(value.error, std::sqrt(14.0 / 3 / 4));
}

}  // namespace
}  // namespace almanac::test
