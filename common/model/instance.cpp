#include "common/model/instance.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/support/lists.hpp"

namespace almanac {

namespace {

// Each pair goes to those who could be chosen for both, since only they can break it.
void add_exclusions(const Instance& instance, Problem& problem) {
  for (const MeetingId id : instance.meetings.ids()) {
    for (const MeetingId other : instance.meetings[id].different_from) {
      const std::pair<Panel, Panel> pair =
          std::minmax(problem.meetings[id].panel = id.value + 1, problem.meetings[other].panel = other.value + 1);
      const std::vector<PersonId> theirs = members_of(instance.meetings[other]);
      for (const PersonId member : members_of(instance.meetings[id])) {
        if (std::ranges::binary_search(theirs, member)) problem.people[member].days.exclusions.push_back(pair);
      }
    }
  }
  for (Problem::Person& person : problem.people) std::ranges::sort(person.days.exclusions);
}

}  // namespace

Calendar calendar_for(const Person& person, const Calendar& calendar) {
  if (!calendar.dates || person.offsets.empty()) return calendar;
  return {calendar.days, calendar.slots_per_day,
          std::make_shared<const Dates>(Dates{calendar.dates->origin, person.zone, person.offsets})};
}

// Where the room cannot seat all who might come from its own office, guests and mixed pools all count as needing a
// seat.
int places_in(const Instance& instance, const Meeting& meeting, RoomId room) {
  const Room& stated = instance.rooms[room];
  if (stated.office.empty()) return stated.capacity;
  int local = 0;
  int remote = 0;
  unsigned local_pools = 0;
  for (const Attendee& attendee : meeting.attendees) {
    const bool is_local = takes_a_seat(instance.people[attendee.person], stated);
    local += is_local && attendee.pools == 0 ? 1 : 0;
    remote += !is_local && !attendee.optional ? 1 : 0;
    local_pools |= is_local ? attendee.pools : 0U;
  }
  if (local + seats_in(meeting.seats, local_pools) <= stated.capacity)
    return std::max(stated.capacity, static_cast<int>(meeting.attendees.size()));
  return stated.capacity + remote + seats_in(meeting.seats, ~local_pools);
}

Problem problem_of(const Instance& instance) {
  Problem problem{.calendar = instance.calendar, .travel = instance.travel, .orders = instance.orders};
  for (const Person& person : instance.people)
    problem.people.push_back({person.id, person.busy, person.days, person.withheld});
  for (const Room& room : instance.rooms) problem.rooms.push_back({room.id, room.capacity, room.busy, room.days});
  for (const Meeting& meeting : instance.meetings) {
    const Utility bonus = instance.bonus_of(meeting);
    problem.meetings.push_back({meeting.id,
                                meeting.length,
                                meeting.location,
                                meeting.attendees,
                                meeting.rooms,
                                meeting.seats,
                                meeting.pinned,
                                {.for_a_place = bonus, .stated = bonus},
                                meeting.series});
    problem.meetings.back().quorum = meeting.quorum;
    problem.meetings.back().further_rooms = meeting.further_rooms;
    problem.meetings.back().with_chosen_of = meeting.with_chosen_of;
    problem.meetings.back().skips_if_missed = meeting.skips_if_missed;
    if (std::ranges::any_of(meeting.rooms, [&](RoomId room) { return !instance.rooms[room].office.empty(); }))
      problem.meetings.back().remote = mapped(meeting.rooms, [&](RoomId room) {
        return places_in(instance, meeting, room) - instance.rooms[room].capacity;
      });
  }
  add_exclusions(instance, problem);
  return problem;
}

bool is_in_the_team(const Instance& instance, const Person& person) {
  const Interval dates = instance.plan.period(instance.calendar);
  return person.dates.begins < dates.ends &&
         person.dates.ends > (instance.plan.is_running(instance.calendar) ? instance.plan.now : dates.begins);
}

void name_earlier_meetings(Instance& instance) {
  std::map<MeetingId, std::vector<std::string>> names;
  for (const Order& order : instance.orders) {
    const Meeting& earlier = instance.meetings[order.earlier];
    names[order.later].push_back(earlier.name());
  }
  for (auto& [id, after] : names) {
    if (instance.meetings[id].after.empty()) instance.meetings[id].after = std::move(after);
  }
}

}  // namespace almanac
