#include <gmock/gmock.h>

#include "common/model/occupancy.hpp"
#include "common/model/violations.hpp"
#include "launcher/run/solve.hpp"
#include "tests/support/instances.hpp"
#include "tests/support/simulated_cluster.hpp"

namespace almanac::test {
namespace {

using testing::IsEmpty;

std::vector<std::string> left_out_with_a_free_start(const Instance& instance, const Placements& placements) {
  const Occupancy occupancy(instance, placements);
  std::vector<std::string> found;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    for (const Candidate& candidate : find_candidates(parties_of(instance, meeting), meeting.length)) {
      if (!placements[id].start && candidate.assured > 0 && occupancy.admits(meeting, candidate))
        found.push_back(meeting.id);
    }
  }
  return found;
}

TEST(AnyDeliveryOrder, EndsValidFullAndTheSame) {
  for (const std::uint64_t seed : seeds(300)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = random_instance(seed);
    const RunRequest request = request_for("alma", seed);
    SimulatedCluster cluster(instance, request, seed % 3 == 0 ? 3 : 0);
    cluster.start({}, seed);
    cluster.run();
    ASSERT_THAT(cluster.fouls(), IsEmpty());
    ASSERT_THAT(cluster.complaints(), IsEmpty());
    ASSERT_TRUE(cluster.schedule());
    const Schedule& schedule = *cluster.schedule();
    EXPECT_THAT(find_violations(instance, schedule), IsEmpty());
    EXPECT_THAT(cluster.dissenters(), IsEmpty());
    EXPECT_THAT(left_out_with_a_free_start(instance, schedule.meetings), IsEmpty());
    const Schedule in_process = solve(instance, request);
    EXPECT_EQ(schedule.meetings, without_reasons(in_process.meetings));
    EXPECT_EQ(schedule.messages, in_process.messages);
  }
}

}  // namespace
}  // namespace almanac::test
