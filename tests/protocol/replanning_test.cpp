
#include <gmock/gmock.h>

#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;

void start_from(Instance& instance, const Instance& old, const Placements& placements,
                std::optional<double> move_cost = std::nullopt) {
  instance.previous.emplace();
  for (const MeetingId id : old.meetings.ids()) {
    instance.previous->meetings.push_back(
        {old.meetings[id].id, placements[id].start, placements[id].room ? old.rooms[*placements[id].room].id : ""});
    instance.previous->meetings.back().further_rooms =
        mapped(placements[id].further_rooms, [&](RoomId room) { return old.rooms[room].id; });
    for (const Attendee& attendee : old.meetings[id].attendees) {
      Previous::Entry& entry = instance.previous->meetings.back();
      const bool comes = placements[id].includes(attendee.person);
      if (attendee.pools != 0 && comes) entry.chosen.push_back(old.people[attendee.person].id);
      if (attendee.pools == 0 && !comes) entry.absent.push_back(old.people[attendee.person].id);
    }
  }
  instance.move_cost = move_cost;
}

class Replanning : public testing::TestWithParam<std::string> {
 protected:
  // "old" stands at 1, though it would rather be at 0.
  static Schedule replan(const std::string& other_meeting, std::optional<double> move_cost = std::nullopt) {
    Instance instance =
        instance_from(R"({"version": 1, "days": 1, "slots_per_day": 24, "people": [{"id": "ana"}], "meetings": [
      {"id": "old", "length": 1, "attendees": [{"person": "ana", "starts": [0, 1], "preferences": [0.9, 0.5]}]})" +
                      other_meeting + "]}");
    instance.previous = Previous{{{"old", 1}, {"gone", 5}}};
    instance.move_cost = move_cost;
    return solve(instance, request_for(GetParam(), 1));
  }
};

TEST_P(Replanning, MovesNothingInAnUnchangedInstance) {
  for (const std::uint64_t seed : seeds(GetParam() == "exact" ? 20 : 100)) {
    SCOPED_TRACE(replay(seed));
    Instance instance = random_instance_or_days(seed);
    start_from(instance, instance, solve(instance, request_for("distributed-greedy", seed + 1)).meetings);
    const Schedule schedule = solve(instance, request_for(GetParam(), seed));
    // To let in one that was left out, another may change its room or its chosen people, but not its time.
    // A strategy that weighs wishes may judge otherwise than the first whether a guest should come.
    if (std::ranges::count(schedule.changes, "added", &Change::kind) == 0) {
      EXPECT_THAT(schedule.changes, testing::Each(Field(&Change::kind, testing::AnyOf("dropped", "joined"))));
    }
    for (const MeetingId id : instance.meetings.ids()) {
      const std::optional<Slot> before = instance.previous->meetings[id.value].start;
      EXPECT_TRUE(!before || schedule.meetings[id].start == before) << instance.meetings[id].id;
    }
  }
}

TEST_P(Replanning, MovesForPreferenceOnlyPastTheCost) {
  EXPECT_EQ(replan("").meetings.front().start, 1);
  EXPECT_EQ(replan("", 0.5).meetings.front().start, 1);
  const Schedule moved = replan("", 0.3);
  EXPECT_EQ(moved.meetings.front().start, 0);
  EXPECT_EQ(moved.welfare, 0.9);
}

TEST_P(Replanning, APinnedMeetingPushesAnotherAside) {
  const Schedule schedule = replan(
      R"(, {"id": "new", "length": 1, "pinned": 1, "attendees": [{"person": "ana", "starts": [1, 2], "preferences": [0.1, 1]}]})");
  EXPECT_THAT(schedule.changes,
              ElementsAre(Change{"old", "moved", "Mon 01:00", "Mon 00:00", "it makes way for \"new\""},
                          Change{"new", "added", "", "Mon 01:00", "it is new"},
                          Change{"gone", "cancelled", "Mon 05:00", "", "it is no longer among the meetings"}));
}

TEST_P(Replanning, ANewMeetingIsLetInByAllButTheBaselines) {
  const Schedule schedule =
      replan(R"(, {"id": "new", "length": 1, "attendees": [{"person": "ana", "starts": [1], "preferences": [0.1]}]})");
  const bool baseline = GetParam().ends_with("greedy") || GetParam() == "msrac" || GetParam() == "dsa";
  EXPECT_THAT(schedule.meetings, ElementsAre(Field(&Placement::start, baseline ? 1 : 0),
                                             Field(&Placement::start, baseline ? std::nullopt : std::optional(1))));
}

INSTANTIATE_TEST_SUITE_P(Strategy, Replanning, testing::ValuesIn(strategy_names()), test_name);

TEST(ReplannedBounds, LeaveTheCostOut) {
  for (const std::uint64_t seed : seeds(40)) {
    SCOPED_TRACE(replay(seed));
    Instance instance = random_instance(seed, {.most_people = 4, .most_meetings = 5, .most_slots = 7});
    const double optimum = to_real(best_welfare(instance));
    start_from(instance, instance, solve(instance, request_for("msrac", seed)).meetings);
    for (const char* strategy : {"market", "exact"}) {
      const std::optional<double> bound = solve(instance, request_for(strategy, seed)).upper_bound;
      EXPECT_THAT(bound, testing::Optional(testing::AllOf(testing::Ge(optimum), testing::Le(4.0 * 5))));
    }
  }
}

}  // namespace
}  // namespace almanac::test
