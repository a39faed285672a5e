#include <gmock/gmock.h>

#include "common/explain/violations.hpp"
#include "common/model/metrics.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac {

Strategy coin_toss_strategy();           // The build takes it from docs/extending.md.
Strategy released_coin_toss_strategy();  // From tests/released.

namespace test {
namespace {

void expect_valid_schedules(const Strategy& strategy) {
  std::size_t placed = 0;
  for (const std::uint64_t seed : seeds(50)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = random_instance(seed);
    SimulatedCluster cluster(instance, {.seed = seed}, 0, &strategy);
    cluster.start({}, seed);
    cluster.run();
    ASSERT_THAT(cluster.complaints(), testing::IsEmpty());
    ASSERT_TRUE(cluster.schedule());
    EXPECT_THAT(find_violations(instance, *cluster.schedule()), testing::IsEmpty());
    placed += count_placed(cluster.schedule()->meetings);
  }
  EXPECT_GT(placed, 0U);
}

TEST(TheManualsStrategy, GivesValidSchedules) { expect_valid_schedules(coin_toss_strategy()); }

TEST(TheReleasedManualsStrategy, StillGivesValidSchedules) { expect_valid_schedules(released_coin_toss_strategy()); }

}  // namespace
}  // namespace test
}  // namespace almanac
