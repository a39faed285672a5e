#include "common/model/instance.hpp"

namespace almanac {

Calendar calendar_for(const Person& person, const Calendar& calendar) {
  if (!calendar.dates || person.offsets.empty()) return calendar;
  return {calendar.days, calendar.slots_per_day,
          std::make_shared<const Dates>(Dates{calendar.dates->origin, person.zone, person.offsets})};
}

Problem problem_of(const Instance& instance) {
  Problem problem{.calendar = instance.calendar, .travel = instance.travel, .orders = instance.orders};
  for (const Person& person : instance.people)
    problem.people.push_back({person.id, person.busy, person.days, person.withheld});
  for (const Room& room : instance.rooms) problem.rooms.push_back({room.id, room.capacity, room.busy});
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
    problem.meetings.back().skips_if_missed = meeting.skips_if_missed;
  }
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
