#include <gmock/gmock.h>

#include "common/explain/violations.hpp"
#include "launcher/engine/solve.hpp"
#include "launcher/inspect/explain/narrator.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

// An instance and its schedule, with one meeting put at another start, to be changed and judged.
struct Attempt {
  Attempt(Instance original, Placements schedule, MeetingId meeting, Slot start, std::optional<RoomId> room)
      : instance(std::move(original)), placements(std::move(schedule)), id(meeting) {
    placements[id] = {.start = start, .room = room};
    for (const Attendee& attendee : instance.meetings[id].attendees) {
      if (attendee.optional) placements[id].absent.push_back(attendee.person);
    }
    std::ranges::sort(placements[id].absent);
  }

  void drop(PersonId person) {
    std::erase_if(instance.meetings[id].attendees, [&](const Attendee& attendee) { return attendee.person == person; });
  }

  void open_to(PersonId person) {
    instance.people[person].busy.clear();
    std::ranges::find(instance.meetings[id].attendees, person, &Attendee::person)->offers = {
        {*placements[id].start, 1}};
  }

  void apply(const Remedy& remedy) {
    for (const PersonId person : remedy.without) drop(person);
    for (const PersonId person : remedy.opening) open_to(person);
    for (const MeetingId mover : remedy.moving) placements[mover].start = remedy.moved_to;
  }

  std::vector<std::string> violations() const { return find_violations(instance, placements); }

  Instance instance;
  Placements placements;
  MeetingId id;
};

void check_obstacles(const Instance& instance, const Placements& placements, MeetingId id,
                     const Alternative& alternative) {
  const Meeting& meeting = instance.meetings[id];
  const auto within = testing::AllOf(testing::Ge(alternative.start), testing::Lt(alternative.start + meeting.length));
  for (const PersonId person : alternative.busy) EXPECT_THAT(instance.people[person].busy, testing::Contains(within));
  for (const PersonId person : alternative.not_offering) {
    EXPECT_EQ(value_at(std::ranges::find(meeting.attendees, person, &Attendee::person)->offers, alternative.start), 0U);
  }
  for (const Rival& rival : alternative.rivals) {
    Placements pair(placements.size());
    pair[rival.meeting] = placements[rival.meeting];
    const auto violations = Attempt(instance, pair, id, alternative.start, std::nullopt).violations();
    for (const PersonId person : rival.people) {
      EXPECT_THAT(violations, testing::Contains(testing::AllOf(
                                  testing::StartsWith('"' + instance.people[person].id),
                                  HasSubstr(rival.kind == Obstacles::Clash::Kind::travel ? "travel" : "overlaps"))));
    }
  }
  for (const RoomId room : alternative.lacks_room ? meeting.rooms : std::vector<RoomId>{}) {
    EXPECT_THAT(Attempt(instance, placements, id, alternative.start, room).violations(),
                testing::Contains(HasSubstr(instance.rooms[room].id)));
  }
}

void check_remedy(const Attempt& unchanged, const Remedy& remedy) {
  const auto fits_with = [&](const Remedy& change) {
    Attempt attempt = unchanged;
    attempt.apply(change);
    return attempt.violations().empty();
  };
  EXPECT_TRUE(fits_with(remedy));
  const auto needs_each_of = [&](auto list) {
    for (const auto item : remedy.*list) {
      Remedy less = remedy;
      std::erase(less.*list, item);
      EXPECT_FALSE(fits_with(less));
    }
  };
  needs_each_of(&Remedy::without);
  needs_each_of(&Remedy::opening);
  needs_each_of(&Remedy::moving);
}

TEST(Explain, EveryObstacleIsRealAndEveryRemedyWorksWithNothingToSpare) {
  std::size_t remedies = 0;
  for (const std::uint64_t seed : seeds(300)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = random_instance(seed);
    const Placements placements = solve(instance, request_for(seed % 2 == 0 ? "market" : "msrac", seed)).meetings;
    const Alternatives alternatives(instance, placements);
    for (const MeetingId id : instance.meetings.ids()) {
      for (Alternative& alternative : alternatives.better_starts(id)) {
        alternatives.examine(id, alternative);
        EXPECT_GT(alternative.worth, alternatives.worth_now(id));
        check_obstacles(instance, placements, id, alternative);
        if (!alternative.remedy) continue;
        check_remedy(Attempt(instance, placements, id, alternative.start, alternative.remedy->room),
                     *alternative.remedy);
        ++remedies;
      }
    }
  }
  EXPECT_GT(remedies, 0U);
}

TEST(Explain, SaysItPlainly) {
  const Instance instance = instance_from(R"({"version": 1, "days": 2, "slots_per_day": 24,
    "people": [{"id": "Ana"}, {"id": "Raj", "busy": [34]}], "meetings": [
      {"id": "Budget", "length": 1, "attendees": [{"person": "Ana", "starts": [9, 34, 40], "preferences": [0.9, 1, 0.2]},
        {"person": "Raj", "starts": [9, 34, 40], "preferences": [0.9, 1, 0.2]}]},
      {"id": "Review", "length": 2, "attendees": [{"person": "Ana", "starts": [8, 14], "preferences": [1, 0.5]}]}]})");
  const Schedule schedule{.meetings = {{.start = 40}, {.start = 8}}};
  EXPECT_EQ(Narrator(instance, schedule, Narrator::View::whole).explain(MeetingId(0), 8, nullptr),
            R"("Budget" is on Tue 16:00-17:00, which is worth 0.40 of 2.00 to its attendees.

2 starts would suit them better.
Worth is the sum of the attendees' preferences: 0.40 where it is, and 2.00 at the start that they like best.

Tue 10:00 (worth 2.00 of 2.00)
  Raj is busy then.
  Tue 10:00 works if Raj makes time.

Mon 09:00 (worth 1.80 of 2.00)
  "Review" (08:00-10:00) has Ana.
  Mon 09:00 works if "Review" moves, say to Mon 14:00.
)");
}

}  // namespace
}  // namespace almanac::test
