#pragma once

#include <gtest/gtest.h>

#include <string>

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"
#include "common/support/random.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest's name.
inline void PrintTo(const Change& change, std::ostream* out) {
  *out << change.id << ' ' << change.kind << " from " << change.from << " to " << change.to << ": " << change.why;
}

}  // namespace almanac

namespace almanac::test {

struct Shape {
  int most_people = 6;
  int most_meetings = 8;
  int most_slots = 10;
  bool rooms_and_guests = true;
};

// A small, crowded instance with ties, busy time, travel, and meetings that cannot be placed.
Instance random_instance(std::uint64_t seed, const Shape& shape = {});

// Pins some meetings, and makes up a previous schedule that may clash with the pins, with itself and with the calendar.
void add_pins_and_a_past(Instance& instance, Random& random);

// Gives people workdays with all kinds of rules and wishes, and meetings bonuses. Some starts lie outside the workdays.
void add_days(Instance& instance, Random& random);
void add_orders(Instance& instance, Random& random);
// Puts some attendees into pools, which may share people, and makes being chosen cost some of them something.
void add_pools(Instance& instance, Random& random);

// Makes some meetings take the people who are chosen for earlier ones, in place of their own pools and guests.
void add_debriefs(Instance& instance, Random& random);

// Adds two rooms, and makes some meetings need a room in further offices.
void add_further_rooms(Instance& instance, Random& random);

// `random_instance`, with days for every other pair of seeds.
Instance random_instance_or_days(std::uint64_t seed, const Shape& shape = {});

// `random_instance_or_days` in a calendar with dates and a slot or two a day, in which some meetings repeat.
Instance random_series(std::uint64_t seed, const Shape& shape = {.most_meetings = 5, .most_slots = 20});

Instance instance_from(const std::string& json);

// In the simulator, and with few iterations of learning.
RunRequest request_for(const std::string& strategy, std::uint64_t seed);

// The seeds of a property test: 0 up to `count`, or only $ALMANAC_SEED.
std::vector<std::uint64_t> seeds(std::uint64_t count);

// For tests that take a strategy's name.
std::string test_name(const testing::TestParamInfo<std::string>& info);

// The command that runs the present test on one seed.
std::string replay(std::uint64_t seed);

}  // namespace almanac::test
