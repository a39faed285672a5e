// What is particular to dsa and anneal. The property, fault and re-planning tests run them like any other strategy.
#include <gtest/gtest.h>

#include "common/model/metrics.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/solve.hpp"
#include "launcher/research/generator/generator.hpp"

namespace almanac {
namespace {

RunRequest in_process(const std::string& strategy) {
  return {.settings = default_settings(strategy), .hosting = {.in_process = true}};
}

// One person's meetings, which like all starts equally.
Instance with_equal_rivals(int meetings) {
  Instance instance{.calendar = {1, meetings}};
  instance.people.push_back({.id = "ana"});
  std::vector<Offer> offers(meetings);
  for (Slot start = 0; start < meetings; ++start) offers[start] = {start, kFullPreference - start};
  for (int nth = 0; nth < meetings; ++nth) {
    instance.meetings.push_back({{.id = "m" + std::to_string(nth), .length = 1}});
    instance.meetings.back().attendees.push_back({.person = PersonId(0), .offers = offers});
  }
  return instance;
}

TEST(Dsa, BooksManyRivalsOfOneStartInFewRoundsEach) {
  constexpr int kRivals = 24;
  RunRequest request = in_process("dsa");
  request.settings.mutable_dsa()->set_steps(1);
  const Schedule schedule = solve(with_equal_rivals(kRivals), request);
  EXPECT_EQ(count_placed(schedule.meetings), kRivals);
  EXPECT_LT(schedule.rounds, 30 * kRivals);
}

TEST(Baselines, DsaImprovesOnItsFirstStepAndAnnealComesCloseToTheOptimum) {
  std::map<std::string, double> welfare;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const Instance office = generate_instance({.people = 15, .meetings = 25, .seed = seed});
    for (const char* strategy : {"dsa", "anneal", "greedy", "exact"})
      welfare[strategy] += solve(office, in_process(strategy)).welfare;
    RunRequest hasty = in_process("dsa");
    hasty.settings.mutable_dsa()->set_steps(1);
    welfare["hasty"] += solve(office, hasty).welfare;
  }
  EXPECT_GT(welfare["dsa"], 1.02 * welfare["hasty"]);
  EXPECT_GT(welfare["anneal"], 0.99 * welfare["exact"]);
  EXPECT_LT(welfare["greedy"], 0.99 * welfare["exact"]);
}

}  // namespace
}  // namespace almanac
