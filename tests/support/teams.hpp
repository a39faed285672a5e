#pragma once

#include "common/compile/compile.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac::test {

Seconds utc(const std::string& day_and_time);  // "2027-02-01 09:00"
Moment moment(const std::string& day_and_time);

RunRequest in_process();  // By market.

// A team that lives from run to run in memory: Ann, Bo and Cy, in UTC, in the week of 1 February 2027.
struct LivingTeam {
  LivingTeam();

  // Returns the request, which is valid until the next call.
  Team::Request& ask(const std::string& title, const std::vector<std::string>& attendees);
  Compiled compiled(const std::string& now = "2027-01-25 09:00", const CompileOptions& options = {});
  const Revision& plan(const std::string& now = "2027-01-25 09:00");

  // The first of that title.
  const Invite& invite(const std::string& title) const;
  // "moved Talk" and the like.
  std::vector<std::string> changes() const;

  Team team;
  std::map<std::string, CalendarContents> calendars;  // By name.
  std::optional<Record> record;
  Instance instance;
  Revision revision;
  std::function<Solution(const Compiled&)> negotiation = [](const Compiled& next) {
    return negotiate(next.problem, in_process());
  };
};

}  // namespace almanac::test
