#include "tests/support/instances.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <numeric>

#include "common/compile/series.hpp"
#include "common/explain/phrases.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/problem/orders.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "launcher/engine/catalogue.hpp"

namespace almanac::test {
namespace {

std::vector<Slot> some_slots(Random& random, Slot slots, double share) {
  std::vector<Slot> chosen;
  for (Slot slot = 0; slot < slots; ++slot) {
    if (random.chance(share)) chosen.push_back(slot);
  }
  return chosen;
}

Meeting random_meeting(Random& random, const Instance& instance, int grades, double guest_share) {
  Meeting meeting{{.id = "m" + std::to_string(instance.meetings.size()), .length = random.between(1, 3)},
                  LocationId(random.below(instance.locations.size()))};
  const PersonId host(random.below(instance.people.size()));
  for (const PersonId person : instance.people.ids()) {
    if (person != host && random.chance(0.6)) continue;
    Attendee& attendee = meeting.attendees.emplace_back(Attendee{person, random.chance(guest_share)});
    for (const Slot start : some_slots(random, instance.calendar.slots(), 0.85)) {
      attendee.offers.push_back(
          {start, to_preference(random.between(random.chance(0.1) ? 0 : 1, grades) / static_cast<double>(grades))});
    }
  }
  for (const RoomId room : instance.rooms.ids()) {
    if (random.chance(0.6)) meeting.rooms.push_back(room);
  }
  return meeting;
}

WorkingDays random_days(Random& random, Slot slots) {
  WorkingDays days{.buffer = random.chance(0.25) ? random.between(1, 2) : 0};
  if (random.chance(0.5)) days.max_per_day = random.between(0, 5);
  const auto cost = [&](double most) { return random.chance(0.6) ? to_utility(random.unit() * most) : 0; };
  const auto stretch = [&](double most) {
    const Comfort::Stretch drawn{random.between(0, 3), cost(most)};
    return drawn.cost > 0 ? drawn : Comfort::Stretch();
  };
  days.comfort = {.load = cost(0.05),
                  .run = stretch(0.3),
                  .focus = stretch(0.2),
                  .lunch = stretch(0.6),
                  .wait = cost(0.2),
                  .visit = cost(0.5)};
  for (Slot first = random.between(0, 1); first < slots; first = days.workdays.back().end + random.between(0, 1)) {
    const SlotRange day = days.workdays.emplace_back(SlotRange{first, std::min(slots, first + random.between(2, 8))});
    for (Slot from = day.first + random.between(0, 3); from < day.end && days.comfort.lunch.cost > 0;
         from += random.between(3, 8))
      days.comfort.lunch_windows.push_back({from, std::min(day.end, from + random.between(1, 3))});
  }
  return days;
}

void add_further_limits(WorkingDays& days, Slot slots, Random& random) {
  if (days.workdays.empty()) return;
  if (random.chance(0.25)) days.max_run = random.between(1, 4);
  if (!random.chance(0.25)) return;
  days.max_per_week = random.between(1, 6);
  days.week_so_far = random.between(0, 1);
  for (Slot first = 0; first < slots; first = days.weeks.back().end)
    days.weeks.push_back({first, std::min(slots, first + random.between(5, 12))});
}

// A room that may be too small for its office is counted more strictly than the rule, once some need not come. So such
// a room gets no office.
void add_offices(Instance& instance, Random& random) {
  const std::array<std::string, 3> offices{"", "north", "south"};
  for (Person& person : instance.people) person.office = offices.at(random.below(offices.size()));
  for (Room& room : instance.rooms) {
    room.office = offices.at(random.below(offices.size()));
    if (std::ranges::count_if(instance.people, [&](const Person& one) { return takes_a_seat(one, room); }) >
        room.capacity)
      room.office.clear();
  }
}

}  // namespace

Instance random_instance(std::uint64_t seed, const Shape& shape) {
  Random random(derive_seed(seed, "test instance"));
  Instance instance{.calendar = {1, random.between(3, shape.most_slots)}};
  for (int left = random.between(1, shape.most_people); left > 0; --left) {
    instance.people.push_back({"p" + std::to_string(left), some_slots(random, instance.calendar.slots(), 0.06)});
  }
  for (int left = shape.rooms_and_guests ? random.between(-1, 2) : 0; left > 0; --left) {
    instance.rooms.push_back(
        {"r" + std::to_string(left), random.between(1, 5), some_slots(random, instance.calendar.slots(), 0.1)});
  }
  if (random.chance(0.5)) {
    instance.locations = {"", "north", "south", "east"};
    for (std::size_t from = 1; from <= 3; ++from) {
      for (std::size_t to = from + 1; to <= 3; ++to)
        instance.travel.set(LocationId(from), LocationId(to), random.between(0, 3));
    }
  }
  const int grades = random.chance(0.25) ? 2 : 1000;
  const double guest_share = shape.rooms_and_guests && random.chance(0.5) ? 0.35 : 0;
  for (int left = random.between(0, shape.most_meetings); left > 0; --left) {
    instance.meetings.push_back(random_meeting(random, instance, grades, guest_share));
  }
  return instance;
}

void add_pins_and_a_past(Instance& instance, Random& random) {
  Previous& previous = instance.previous.emplace();
  for (Meeting& meeting : instance.meetings) {
    if (random.chance(0.25)) meeting.pinned = random.between(0, instance.calendar.slots() - 1);
    if (random.chance(0.2)) continue;
    Previous::Entry& entry = previous.meetings.emplace_back(Previous::Entry{meeting.id});
    if (random.chance(0.85)) entry.start = random.between(0, instance.calendar.slots());
    if (entry.start && !meeting.rooms.empty())
      entry.room = instance.rooms[meeting.rooms[random.below(meeting.rooms.size())]].id;
  }
  if (random.chance(0.3)) instance.move_cost = random.unit();
}

void add_days(Instance& instance, Random& random) {
  for (Person& person : instance.people) {
    if (random.chance(0.85)) person.days = random_days(random, instance.calendar.slots());
  }
  const double bonus = std::array{0.0, 2.0, 200.0}.at(random.below(3));
  for (Meeting& meeting : instance.meetings) {
    if (bonus > 0) meeting.bonus = to_utility(bonus * random.between(1, 3));
  }
  for (Person& person : instance.people) add_further_limits(person.days, instance.calendar.slots(), random);
  for (Room& room : instance.rooms) room.days.buffer = random.chance(0.3) ? random.between(1, 2) : 0;
  add_offices(instance, random);
}

void add_orders(Instance& instance, Random& random) {
  std::vector<MeetingId> meetings;
  for (const MeetingId id : instance.meetings.ids()) meetings.push_back(id);
  random.shuffle(meetings);
  for (std::size_t later = 1; later < meetings.size(); ++later) {
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      if (!random.chance(0.7 / static_cast<double>(later))) continue;
      Gap gap{random.chance(0.3) ? random.between(1, 2) : 0};
      if (random.chance(0.3)) gap.most = gap.least + random.between(0, 2);
      instance.orders.push_back({meetings[earlier], meetings[later], gap});
    }
  }
  name_earlier_meetings(instance);
}

void add_pools(Instance& instance, Random& random) {
  for (Meeting& meeting : instance.meetings) {
    if (meeting.attendees.size() < 2 || random.chance(0.2)) continue;
    meeting.seats.resize(random.between(1, 2));
    for (Attendee& attendee : meeting.attendees) {
      if (random.chance(0.25)) continue;
      attendee.optional = true;
      attendee.pools = static_cast<PoolSet>(random.between(1, 2 * static_cast<int>(meeting.seats.size()) - 1));
    }
    for (int& seats : meeting.seats) {
      seats = random.chance(0.25) ? 2 : 1;
      while (!can_fill_pools(meeting, [](const Attendee&) { return true; })) --seats;
    }
  }
  for (Person& person : instance.people) {
    Comfort& comfort = person.days.comfort;
    comfort.chosen = random.chance(0.5) ? to_utility(random.unit() * 0.05) : 0;
    comfort.chosen_before = static_cast<Slot>(comfort.chosen % 4);
  }
  for (const MeetingId id : instance.meetings.ids()) {
    for (const MeetingId other : IdRange<MeetingId>{id.value}) {
      if (random.chance(0.2)) instance.meetings[id].different_from.push_back(other);
    }
  }
}

void add_debriefs(Instance& instance, Random& random) {
  for (const MeetingId id : instance.meetings.ids()) {
    Meeting& meeting = instance.meetings[id];
    for (const MeetingId other : IdRange<MeetingId>{id.value}) {
      if (!instance.meetings[other].seats.empty() && random.chance(0.3))
        meeting.with_chosen_of.meetings.push_back(other);
    }
    if (meeting.with_chosen_of.empty()) continue;
    meeting.different_from.clear();
    std::erase_if(meeting.attendees, [](const Attendee& one) { return one.optional; });
    for (const MeetingId source : meeting.with_chosen_of.meetings) {
      for (Attendee member : instance.meetings[source].attendees) {
        member.pools = member.pools == 0 ? 0 : 0b11;
        if (member.pools != 0 && !is_in(member.person, meeting.attendees, &Attendee::person))
          meeting.attendees.push_back(member);
      }
    }
    meeting.seats = {members_of(meeting).empty() ? 0 : 1, 0};
    if (meeting.attendees.empty()) meeting.attendees.push_back({PersonId()});
  }
}

void add_further_rooms(Instance& instance, Random& random) {
  for (int left = 2; left > 0; --left)
    instance.rooms.push_back({"f" + std::to_string(left), 9, some_slots(random, instance.calendar.slots(), 0.15)});
  for (Meeting& meeting : instance.meetings) {
    std::vector<RoomId> others;
    for (const RoomId room : instance.rooms.ids()) {
      if (!is_in(room, meeting.rooms) && random.chance(0.7)) others.push_back(room);
    }
    if (others.empty() || random.chance(0.3)) continue;
    if (meeting.rooms.empty()) meeting.rooms = {others.back()};
    std::erase(others, meeting.rooms.back());
    for (const RoomId room : others) {
      if (meeting.further_rooms.empty() || random.chance(0.3)) meeting.further_rooms.emplace_back();
      meeting.further_rooms.back().push_back(room);
    }
  }
}

Instance random_instance_or_days(std::uint64_t seed, const Shape& shape) {
  Instance instance = random_instance(seed, shape);
  Random random(derive_seed(seed, "test days"));
  if (seed % 4 >= 2) add_days(instance, random);
  if (seed % 3 == 1) add_orders(instance, random);
  if (seed % 5 >= 3) add_pools(instance, random);
  if (seed % 11 >= 8 && shape.rooms_and_guests) add_further_rooms(instance, random);
  return instance;
}

Instance random_series(std::uint64_t seed, const Shape& shape) {
  Instance instance = random_instance_or_days(seed, shape);
  Random random(derive_seed(seed, "test series"));
  const Slot slots = instance.calendar.slots();
  const int slots_per_day = slots % 2 == 0 && random.chance(0.7) ? 2 : 1;
  const Seconds origin = *parse_utc("2027-01-20T00:00:00Z") + random.between(0, 13) * kDay;
  instance.calendar = {slots / slots_per_day, slots_per_day,
                       std::make_shared<const Dates>(Dates{origin, "UTC", {{0, 0}}})};
  const auto draw = [&] {
    const Repeat by_days{.unit = Repeat::Unit::day,
                         .weekdays = static_cast<std::uint8_t>((random.between(1, 127) & random.between(1, 127)) | 2)};
    return std::array{by_days, Repeat{}, Repeat{}, Repeat{.weeks = 2}, Repeat{.unit = Repeat::Unit::month}}.at(
        random.below(5));
  };
  const Repeat usual = draw();
  for (Meeting& meeting : instance.meetings) {
    meeting.uid = meeting.id;
    if (random.chance(0.6)) meeting.series = {meeting.id, random.chance(0.6) ? usual : draw()};
  }
  std::erase_if(instance.orders,
                [&](const Order& order) { return fault_in_order_of_series(instance, order).has_value(); });
  expand_series(instance);
  return instance;
}

Instance instance_from(const std::string& json) { return parse_instance(decode_source("test.json", json)); }

RunRequest request_for(const std::string& strategy, std::uint64_t seed) {
  RunRequest request{.settings = default_settings(strategy), .seed = seed, .hosting = {.in_process = true}};
  if (request.settings.has_learning()) request.settings.mutable_learning()->set_iterations(5);
  return request;
}

std::vector<std::uint64_t> seeds(std::uint64_t count) {
  if (const char* only = std::getenv("ALMANAC_SEED")) return {std::stoull(only)};
  std::vector<std::uint64_t> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::string test_name(const testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::ranges::replace(name, '-', '_');
  return name;
}

std::string replay(std::uint64_t seed) {
  const testing::TestInfo& test = *testing::UnitTest::GetInstance()->current_test_info();
  return fmt::format("replay with: ALMANAC_SEED={} build/tests/almanac_tests --gtest_filter='{}.{}'", seed,
                     test.test_suite_name(), test.name());
}

}  // namespace almanac::test
