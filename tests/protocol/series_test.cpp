#include <gmock/gmock.h>

#include "common/compile/series.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/model/metrics.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::Each;
using testing::ElementsAre;

constexpr Slot kWeek = 7 * 4;

// Weeks from a Monday, with four slots a day. Everyone likes the second slot of a day best, and earlier days better.
Instance weeks_of(int weeks, int people) {
  const Seconds monday = *parse_utc("2027-02-01T00:00:00Z");
  Instance instance{.calendar = {7 * weeks, 4, std::make_shared<const Dates>(Dates{monday, "UTC", {{0, 0}}})}};
  for (int number = 0; number < people; ++number) instance.people.push_back({"p" + std::to_string(number)});
  return instance;
}

Meeting& add_meeting(Instance& instance, const std::string& id, std::optional<Repeat> repeat,
                     const std::vector<int>& people) {
  Meeting& meeting = instance.meetings.emplace_back(Meeting{{.id = id, .uid = id}});
  if (repeat) meeting.series = {id, *repeat};
  for (const int person : people) {
    Attendee& attendee = meeting.attendees.emplace_back(Attendee{PersonId(person)});
    for (Slot start = 0; start < instance.calendar.slots(); ++start)
      attendee.offers.push_back(
          {start, to_preference((start % 4 == 1 ? 0.9 : 0.5 - 0.1 * (start % 4)) - 0.02 * (start / 4 % 7))});
  }
  return meeting;
}

// Within the week, in order of the meetings.
std::vector<Slot> times_in(const Schedule& schedule) {
  std::vector<Slot> times;
  for (const Placement& placement : schedule.meetings) times.push_back(placement.start ? *placement.start % kWeek : -1);
  return times;
}

class SeriesUnder : public testing::TestWithParam<std::string> {
 protected:
  static Schedule schedule_of(Instance instance) {
    expand_series(instance);
    return solve(instance, request_for(GetParam(), 1));
  }
};

TEST_P(SeriesUnder, TakeTheTimeWithTheFewestExceptionsBeforeTheOneBestLiked) {
  Instance instance = weeks_of(4, 2);
  add_meeting(instance, "weekly", Repeat{}, {0, 1});
  for (Slot time = 0; time < kWeek; ++time) {
    if (time != 15) instance.people[PersonId(time % 2)].busy.push_back(time);
  }
  EXPECT_THAT(times_in(schedule_of(instance)), Each(15));
}

TEST_P(SeriesUnder, CountAWeekOnceHoweverManyMissIt) {
  Instance instance = weeks_of(6, 3);
  for (Attendee& attendee : add_meeting(instance, "weekly", Repeat{}, {0, 1, 2}).attendees)
    std::erase_if(attendee.offers,
                  [](const Offer& offer) { return offer.start % kWeek != 1 && offer.start % kWeek != 2; });
  for (Person& person : instance.people) person.busy = {2};
  instance.people.front().busy = {2, kWeek + 1, 2 * kWeek + 1};
  const Schedule schedule = schedule_of(instance);
  EXPECT_THAT(times_in(schedule), ElementsAre(1, 2, 2, 2, 2, 2));
  EXPECT_EQ(schedule.meetings.front().reason, "p0, p1 and p2 are busy at its standing time");
}

TEST_P(SeriesUnder, LeaveTheTimeOfOtherSeriesAndOfPinnedMeetings) {
  Instance instance = weeks_of(2, 1);
  add_meeting(instance, "weekly", Repeat{}, {0});
  add_meeting(instance, "twice", Repeat{.unit = Repeat::Unit::day, .weekdays = 0b11}, {0});
  add_meeting(instance, "pinned", std::nullopt, {0}).pinned = kWeek + 9;
  const Schedule schedule = schedule_of(instance);
  for (const Placement& placement : std::span(schedule.meetings).first(6)) {
    EXPECT_TRUE(placement.start && placement.standing && placement.reason.empty()) << placement.reason;
  }
}

TEST_P(SeriesUnder, KeepEachPairOfOccurrencesInOrder) {
  Instance instance = weeks_of(3, 2);
  add_meeting(instance, "review", Repeat{}, {0});
  add_meeting(instance, "planning", Repeat{}, {1});
  instance.orders.push_back({MeetingId(1), MeetingId(0), {9}});
  EXPECT_THAT(times_in(schedule_of(instance)), ElementsAre(13, 13, 13, 1, 1, 1));
}

TEST_P(SeriesUnder, KeepTheirChosenPeopleWhereTheyCan) {
  Instance instance = weeks_of(4, 3);
  Meeting& meeting = add_meeting(instance, "weekly", Repeat{}, {0, 1, 2});
  meeting.seats = {1};
  for (Attendee& member : meeting.attendees) {
    member.optional = true;
    member.pools = 1;
    const Slot week = static_cast<Slot>(member.person.value);
    std::erase_if(member.offers, [&](const Offer& offer) {
      return offer.start / kWeek == week || (week > 0 && offer.start / kWeek == 3);
    });
  }
  const Schedule schedule = schedule_of(instance);
  EXPECT_THAT(times_in(schedule), Each(1));
  for (const Placement& placement : std::span(schedule.meetings).subspan(1))
    EXPECT_TRUE(placement.includes(PersonId(0)));
}

INSTANTIATE_TEST_SUITE_P(Strategy, SeriesUnder, testing::ValuesIn(strategy_names()), test_name);

// The bound is on the occurrences that exist, wherever in their periods they may be.
TEST(Series, BoundsHoldAgainstBruteForce) {
  int instances = 0;
  for (const std::uint64_t seed : seeds(300)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = random_series(seed, {.most_people = 3, .most_meetings = 3, .most_slots = 9});
    if (!instance.has_series() || instance.meetings.size() > 5) continue;
    ++instances;
    for (const char* strategy : {"market", "exact"}) {
      const Schedule schedule = solve(instance, request_for(strategy, seed));
      Instance existing = instance;
      for (const MeetingId id : instance.meetings.ids()) {
        for (Attendee& attendee :
             schedule.meetings[id].is_due ? std::span<Attendee>() : existing.meetings[id].attendees)
          attendee.offers.clear();
      }
      EXPECT_GE(schedule.score_bound.value() + 1e-6, to_real(best_score(existing))) << strategy;
      EXPECT_GE(schedule.upper_bound.value() + 1e-6, to_real(best_welfare(existing))) << strategy;
    }
  }
  EXPECT_TRUE(instances >= 100 || seeds(2).size() == 1) << instances;
}

// Tries every pair of standing times for two series that share a person.
TEST(Series, HaveAsFewExceptionsAsBruteForceFinds) {
  constexpr int kWeeks = 5;
  for (const std::uint64_t seed : seeds(25)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    Instance instance = weeks_of(kWeeks, 3);
    add_meeting(instance, "a", Repeat{}, {0, 1});
    add_meeting(instance, "b", Repeat{}, {1, 2});
    for (Person& person : instance.people) {
      for (Slot slot = 0; slot < kWeeks * kWeek; ++slot) {
        if (random.chance(0.3)) person.busy.push_back(slot);
      }
    }
    const auto exceptions = [&](int series, Slot time) {
      int count = 0;
      for (Slot slot = time; slot < kWeeks * kWeek; slot += kWeek)
        count += std::ranges::count(instance.people.at(series).busy, slot) +
                             std::ranges::count(instance.people.at(series + 1).busy, slot) >
                         0
                     ? 1
                     : 0;
      return count;
    };
    int fewest = 2 * kWeeks;
    for (Slot a = 0; a < kWeek; ++a) {
      for (Slot b = 0; b < kWeek; ++b) fewest = a == b ? fewest : std::min(fewest, exceptions(0, a) + exceptions(1, b));
    }
    expand_series(instance);
    for (const char* strategy : {"market", "exact"}) {
      const Placements placed = solve(instance, request_for(strategy, seed)).meetings;
      EXPECT_EQ(count_placed(placed), 2U * kWeeks);
      EXPECT_EQ(std::ranges::count_if(placed, [](const Placement& one) { return *one.start % kWeek != one.standing; }),
                fewest)
          << strategy;
    }
  }
}

TEST(Series, SurviveTheirFile) {
  for (const std::uint64_t seed : seeds(40)) {
    const Instance instance = random_series(seed);
    const std::string json = instance_to_json(instance);
    const Instance read = instance_from(json);
    for (const MeetingId id : instance.meetings.ids())
      EXPECT_EQ(read.meetings[id].series, instance.meetings[id].series) << replay(seed);
    EXPECT_EQ(read.orders, instance.orders);
  }
}

}  // namespace
}  // namespace almanac::test
