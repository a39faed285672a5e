#include "tests/support/teams.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/engine/catalogue.hpp"

namespace almanac::test {

Seconds utc(const std::string& day_and_time) { return parse_utc(replaced(day_and_time, " ", "T") + ":00Z").value(); }

Moment moment(const std::string& day_and_time) { return {utc(day_and_time), true}; }

LivingTeam::LivingTeam()
    : team{.id = "team",
           .from = PlanDay{.value = utc("2027-02-01 00:00")},
           .to = PlanDay{.value = utc("2027-02-05 00:00")},
           .organizer = {"Planner", "planner@example.test"}} {
  for (const std::string name : {"Ann", "Bo", "Cy"})
    team.people.push_back({.name = name, .email = lower_case(name) + "@example.test", .calendars = {{"in memory"}}});
}

Team::Request& LivingTeam::ask(const std::string& title, const std::vector<std::string>& attendees) {
  return team.meetings.emplace_back(Team::Request{title, 60, attendees});
}

RunRequest in_process() { return {default_settings("market"), 1, {.in_process = true}}; }

Compiled LivingTeam::compiled(const std::string& now, const CompileOptions& options) {
  const BusyTime busy_time = [&](const CalendarQuery& query) {
    return mapped(query.owners, [&](const auto& owner) { return std::optional(calendars[owner.name]); });
  };
  return compile(team, record, busy_time, utc(now), options);
}

const Revision& LivingTeam::plan(const std::string& now) {
  Compiled next = compiled(now);
  revision = apply(next.instance, next.problem, negotiation(next));
  instance = std::move(next.instance);
  record = revision.record;
  return revision;
}

const Invite& LivingTeam::invite(const std::string& title) const {
  const auto found = std::ranges::find(record->invites, title, &Invite::title);
  if (found == record->invites.end()) throw std::out_of_range(title);
  return *found;
}

std::vector<std::string> LivingTeam::changes() const {
  return mapped(revision.schedule.changes, [](const Change& change) { return change.kind + ' ' + change.id; });
}

}  // namespace almanac::test
