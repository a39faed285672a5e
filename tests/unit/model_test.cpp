#include <gmock/gmock.h>

#include "common/compile/apply.hpp"
#include "common/explain/violations.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/rules/agenda.hpp"
#include "common/support/random.hpp"
#include "common/time/time_text.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Calendar, NamesDaysAndTimes) {
  const Calendar week{7, 48};
  EXPECT_EQ(moment_text(week, 48 + 19), "Tue 09:30");
  EXPECT_EQ(interval_text(week, 19, 3), "09:30-11:00");
  EXPECT_EQ(interval_text(week, 46, 2), "23:00-24:00");
  EXPECT_EQ(interval_text(week, 46, 4), "23:00-Tue 01:00");
  EXPECT_EQ(moment_text((Calendar{14, 24}), 8 * 24 + 9), "Tue (week 2) 09:00");
}

TEST(Agenda, FindsWhatTryingEveryEntryFinds) {
  for (const std::uint64_t seed : seeds(200)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    Travel travel;
    travel.set(LocationId(1), LocationId(2), random.between(0, 9));
    const auto any_span = [&] {
      const Slot start = random.between(0, 40);
      return Span{start, start + random.between(1, 6), LocationId(random.below(3))};
    };
    Agenda agenda(OwnerRules::of_person({2, 24}, {}, travel));
    for (std::uint32_t owner = 0; owner < 8; ++owner) agenda.add(any_span(), owner);
    const Span asked = any_span();
    std::vector<std::uint32_t> found;
    std::vector<std::uint32_t> expected;
    agenda.for_each_clash(asked, [&](const Agenda::Booking& entry) { found.push_back(entry.meeting); });
    for (const Agenda::Booking& entry : agenda.bookings()) {
      const Slot gap = travel.between(asked.location, entry.span.location);
      if (asked.start < entry.span.end + gap && entry.span.start < asked.end + gap) expected.push_back(entry.meeting);
    }
    EXPECT_THAT(found, testing::UnorderedElementsAreArray(expected));
  }
}

TEST(Gini, IsHalfTheRelativeMeanDifference) {
  EXPECT_DOUBLE_EQ(gini({2, 2, 2}), 0);
  EXPECT_DOUBLE_EQ(gini({0, 0, 0, 1}), 0.75);
  EXPECT_DOUBLE_EQ(gini({3, 1}), 0.25);
  EXPECT_DOUBLE_EQ(gini({}), 0);
}

class TwoCities : public testing::Test {
 protected:
  Instance instance = instance_from(R"({"version": 1, "days": 1, "slots_per_day": 24,
    "people": [{"id": "ana", "busy": [6]}, {"id": "raj"}, {"id": "idle"}],
    "rooms": [{"id": "booth", "capacity": 1, "busy": [3]}],
    "travel": [{"from": "graz", "to": "linz", "slots": 4}],
    "meetings": [
      {"id": "a", "length": 2, "location": "graz", "attendees": [
        {"person": "ana", "starts": [0, 5, 23], "preferences": [0.5, 1, 1]}]},
      {"id": "b", "length": 1, "rooms": ["booth"], "attendees": [
        {"person": "ana", "starts": [1, 2, 3], "preferences": [1, 0.25, 1]},
        {"person": "raj", "starts": [2], "preferences": [1], "optional": true}]},
      {"id": "c", "length": 1, "location": "linz", "attendees": [
        {"person": "ana", "starts": [4, 7], "preferences": [1, 0.75]}]}]})");
  Placements placed{{.start = 0}, {.start = 2, .room = RoomId(0), .absent = {PersonId(1)}}, {.start = 7}};

  std::vector<std::string> after_moving(std::size_t meeting, Slot start) {
    placed[MeetingId(meeting)].start = start;
    return find_violations(instance, placed);
  }
};

TEST_F(TwoCities, ValidScheduleAddsUp) {
  EXPECT_THAT(find_violations(instance, placed), IsEmpty());
  EXPECT_EQ(to_real(welfare_of(instance, placed)), 1.5);
  EXPECT_DOUBLE_EQ(unfairness_of(instance, placed), 0.5);  // Ana 0.5 a meeting, Raj 0; the idle person does not count.
}

TEST_F(TwoCities, TravelCountsAcrossAMeetingInBetween) {
  EXPECT_THAT(after_moving(2, 4), ElementsAre(R"("ana": no time to travel from "a" to "c")"));
}

TEST_F(TwoCities, Overlap) { EXPECT_THAT(after_moving(1, 1), ElementsAre(R"("ana": "a" overlaps "b")")); }
TEST_F(TwoCities, BusyRoom) { EXPECT_THAT(after_moving(1, 3), ElementsAre(HasSubstr("is busy"))); }
TEST_F(TwoCities, PastTheEnd) { EXPECT_THAT(after_moving(0, 23), ElementsAre(HasSubstr("outside the calendar"))); }
TEST_F(TwoCities, UnlistedStart) { EXPECT_THAT(after_moving(2, 9), ElementsAre(HasSubstr("closed to \"ana\""))); }
TEST_F(TwoCities, BusySlotInsideTheMeeting) { EXPECT_THAT(after_moving(0, 5), testing::Contains(HasSubstr("closed"))); }

TEST_F(TwoCities, RoomTooSmall) {
  placed[MeetingId(1)].absent.clear();
  EXPECT_THAT(find_violations(instance, placed), ElementsAre(HasSubstr("2 people come")));
}

TEST_F(TwoCities, FalseFigures) {
  EXPECT_THAT(find_violations(instance, Schedule{.welfare = 2, .upper_bound = 1, .meetings = placed}),
              ElementsAre(HasSubstr("states a welfare of 2"), HasSubstr("upper bound of 1")));
}

TEST_F(TwoCities, ReasonsTellFreeFromClashingFromImpossible) {
  placed = {{}, {}, {.start = 4}};
  placed = apply(instance, problem_of(instance), {placed}).schedule.meetings;
  EXPECT_THAT(placed[MeetingId(0)].reason, HasSubstr("clashes"));
  EXPECT_THAT(placed[MeetingId(1)].reason, HasSubstr("Mon 01:00 is still free"));
  instance.people[PersonId(0)].busy = {0, 6};
  instance.rooms[RoomId(0)].capacity = 0;
  placed = {{}, {}, {}};
  placed = apply(instance, problem_of(instance), {placed}).schedule.meetings;
  EXPECT_EQ(placed[MeetingId(0)].reason, "ana is never free for that long at a time that suits them");
  EXPECT_THAT(placed[MeetingId(1)].reason, HasSubstr("rooms"));
}

}  // namespace
}  // namespace almanac::test
