#include "common/team/team.hpp"

#include <array>

#include "common/time/intervals.hpp"

namespace almanac {

Habits habits_of(const Team& team, const Team::Person& person, const PlanDates& dates) {
  Habits habits{person.zone.value_or(team.zone), person.hours.value_or(team.hours), person.prefers, person.avoids,
                person.days.value_or(team.days)};
  const Seconds ahead = (dates.end_rolls ? 366 : 3) * kDay;  // A mailed series runs ahead of a rolling plan.
  const Interval near{dates.window.begins - 3 * kDay, dates.window.ends + ahead};
  std::vector<Interval> away;
  for (const std::vector<Interval>* days : {&team.holidays, &person.away})
    std::ranges::copy_if(*days, std::back_inserter(away),
                         [&](const Interval& off) { return off.begins < near.ends && off.ends > near.begins; });
  habits.hours.away = intersection(merged(std::move(away)), std::array{near});
  return habits;
}

}  // namespace almanac
