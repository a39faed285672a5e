#include "launcher/research/generator/generator.hpp"

#include <gtest/gtest.h>

#include <set>

#include "common/formats/instances/instance_json.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

TEST(Generator, GivesValidInstancesOfAnyShape) {
  for (const Calendar& calendar :
       {Calendar{1, 1}, Calendar{1, 5}, Calendar{7, 24}, Calendar{10, 96}, Calendar{3000, 288}}) {
    for (const int people : {1, 2, 200}) {
      const Instance instance = generate_instance({.people = people, .meetings = 30, .calendar = calendar});
      EXPECT_EQ(instance_from(instance_to_json(instance)), instance);
      for (const Meeting& meeting : instance.meetings) {
        EXPECT_LE(meeting.length, std::max(1, 11 * calendar.slots_per_day / 24));
        EXPECT_LE(meeting.attendees.size(), 90U);
        EXPECT_LE(meeting.attendees[0].offers.size(), 24U);
      }
    }
  }
}

TEST(Generator, FollowsItsSeed) {
  const auto with_seed = [](std::uint64_t seed) {
    return generate_instance({.people = 9, .meetings = 9, .seed = seed});
  };
  EXPECT_EQ(with_seed(4), with_seed(4));
  EXPECT_NE(with_seed(4), with_seed(5));
}

double mean_preference_at(const Instance& instance, Slot start) {
  double total = 0;
  int count = 0;
  for (const Meeting& meeting : instance.meetings) {
    const Preference value = value_at(meeting.attendees[0].offers, start);
    total += to_real(value);
    count += value > 0 ? 1 : 0;
  }
  return total / count;
}

TEST(Generator, PrefersOfficeHoursAndEarlyDays) {
  const Instance instance = generate_instance({.people = 3, .meetings = 200, .starts = 168});
  EXPECT_GT(mean_preference_at(instance, 10), 2 * mean_preference_at(instance, 12));
  EXPECT_GT(mean_preference_at(instance, 12), 2 * mean_preference_at(instance, 3));
  EXPECT_GT(mean_preference_at(instance, 10), 2 * mean_preference_at(instance, 6 * 24 + 10));
}

TEST(Generator, BlocksPopularSlotsMostOften) {
  int mornings = 0;
  int nights = 0;
  for (const Meeting& meeting : generate_instance({.people = 10, .meetings = 300, .starts = 168}).meetings) {
    mornings += value_at(meeting.attendees[0].offers, 10) > 0 ? 1 : 0;
    nights += value_at(meeting.attendees[0].offers, 3) > 0 ? 1 : 0;
  }
  EXPECT_LT(2 * mornings, nights);
}

TEST(Generator, PeopleMeetInClusters) {
  std::set<std::pair<PersonId, PersonId>> distinct;
  std::size_t pairs = 0;
  for (const Meeting& meeting : generate_instance({.people = 2000, .meetings = 4000, .starts = 1}).meetings) {
    if (meeting.attendees.size() > 10) continue;
    for (const Attendee& a : meeting.attendees) {
      for (const Attendee& b : meeting.attendees) {
        if (a.person >= b.person) continue;
        ++pairs;
        distinct.emplace(a.person, b.person);
      }
    }
  }
  EXPECT_LT(distinct.size(), pairs * 6 / 10);  // At random, 99% of the pairs would meet only once.
}

}  // namespace
}  // namespace almanac::test
