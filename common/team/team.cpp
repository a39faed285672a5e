#include "common/team/team.hpp"

#include <array>

#include "common/team/unicode.hpp"
#include "common/time/intervals.hpp"

namespace almanac {

const Team::Office& Team::office_named(const std::string& office) const {
  static const Office none;
  if (office.empty()) return none;
  const auto found = std::ranges::find(offices, folded(office), [](const Office& one) { return folded(one.name); });
  return found == offices.end() ? none : *found;
}

Habits habits_of(const Team& team, const Team::Person& person, const PlanDates& dates) {
  const Team::Office& office = team.office_named(person.office);
  const auto first_stated = [](const Hours& own, const Hours& of_the_office, const Hours& of_the_team) {
    if (own != Hours()) return own;
    return of_the_office != Hours() ? of_the_office : of_the_team;
  };
  Habits habits{team.zone_of(person), person.hours.value_or(office.hours.value_or(team.hours)),
                first_stated(person.prefers, office.prefers, team.prefers),
                first_stated(person.avoids, office.avoids, team.avoids),
                person.days.value_or(office.days.value_or(team.days))};
  // What someone says of an hour themselves counts for more than what is said for all.
  habits.prefers_before_avoids = person.prefers != Hours() && person.avoids == Hours();
  const Seconds ahead = (dates.end_rolls ? 366 : 3) * kDay;  // A mailed series runs ahead of a rolling plan.
  const Interval near{dates.window.begins - 3 * kDay, dates.window.ends + ahead};
  std::vector<Interval> away;
  for (const std::vector<Interval>* days : {&team.holidays, &office.holidays, &person.away})
    std::ranges::copy_if(*days, std::back_inserter(away),
                         [&](const Interval& off) { return off.begins < near.ends && off.ends > near.begins; });
  habits.hours.away = intersection(merged(std::move(away)), std::array{near});
  return habits;
}

}  // namespace almanac
