#include "tests/support/team_under.hpp"

#include <gmock/gmock.h>

#include "launcher/engine/catalogue.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

Solution on_hosts(Instance whole, const RunRequest& request) {
  for (Person& person : whole.people) person.calendar_file.reset();  // Its busy time then goes into the bundles.
  for (Room& room : whole.rooms) room.calendar_file.reset();
  const Deployment deployment{whole, request, hosts_behind_a_hub(whole, 3)};
  SimulatedCluster cluster(deployment);
  cluster.start({}, 1);
  cluster.run();
  EXPECT_THAT(cluster.fouls(), testing::IsEmpty());
  EXPECT_THAT(cluster.complaints(), testing::IsEmpty());
  EXPECT_THAT(cluster.dissenters(), testing::IsEmpty());
  return {.meetings = cluster.schedule().value().meetings};
}

}  // namespace

TeamUnder::TeamUnder() {
  for (const std::string name : {"Dee", "Eli"}) team.people.push_back({.name = name, .calendars = {{"in memory"}}});
  team.slot_minutes = 60;
  team.hours = {{{0b11111, 9 * kHour, 13 * kHour, true}}};
  negotiation = [](const Compiled& next) {
    return is_deployed() ? on_hosts(next.instance, request()) : negotiate(next.problem, request());
  };
}

bool TeamUnder::is_deployed() { return GetParam().starts_with("hosts-") || GetParam().starts_with("sealed-"); }

RunRequest TeamUnder::request() {
  RunRequest made = request_for(GetParam().substr(is_deployed() ? GetParam().find('-') + 1 : 0), 1);
  made.settings.set_sealed(GetParam().starts_with("sealed-"));
  return made;
}

void TeamUnder::take_days_off(const std::string& name, const std::string& first, int days) {
  calendars[name].busy.push_back({utc(first + " 00:00"), utc(first + " 00:00") + days * kDay});
}

std::vector<std::string> ways_to_run() {
  std::vector<std::string> ways = strategy_names();
  ways.insert(ways.end(), {"hosts-market", "hosts-alma", "hosts-dsa", "hosts-msrac", "sealed-market", "sealed-alma"});
  return ways;
}

}  // namespace almanac::test
