// Who is chosen for a meeting may depend on who is chosen for others, under every strategy and wherever the agents run.
#include <gmock/gmock.h>

#include <set>

#include "common/explain/violations.hpp"
#include "common/problem/panels.hpp"
#include "common/support/lists.hpp"
#include "launcher/engine/catalogue.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/instances.hpp"
#include "tests/support/team_under.hpp"

namespace almanac::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::SizeIs;
using testing::UnorderedElementsAreArray;

// Ann is the candidate.
class PanelsUnder : public TeamUnder {
 protected:
  Team::Request& interview(const std::string& title, int seats = 1) {
    Team::Request& request = ask(title, {"Ann"});
    request.pools = {{seats, {"Bo", "Cy", "Dee", "Eli"}}};
    return request;
  }

  void ask_for_a_day() {
    interview("Coding", 2);
    interview("Design").different_from = {"Coding"};
    Team::Request& debrief = ask("Debrief", {});
    debrief.with_chosen_of = debrief.after = {"Coding", "Design"};
  }

  std::vector<std::string> interviewers() const {
    std::vector<std::string> names = invite("Coding").chosen;
    names.push_back(invite("Design").chosen.at(0));
    return names;
  }

  void expect_a_sound_day() const {
    EXPECT_THAT(invite("Coding").chosen, Not(Contains(invite("Design").chosen.at(0))));
    EXPECT_FALSE(invite("Debrief").cancelled);
    EXPECT_THAT(invite("Debrief").attendees, UnorderedElementsAreArray(interviewers()));
  }

  // By period.
  std::vector<std::string> chosen_in_turn(const std::string& title) const {
    std::map<Day, std::string> turns;
    for (const Invite& one : record->invites) {
      if (one.title == title && !one.cancelled) turns[*one.series->period] = one.chosen.at(0);
    }
    return mapped(turns, [](const auto& turn) { return turn.second; });
  }
};

TEST_P(PanelsUnder, ADebriefHasJustThePeopleWhoWereChosenAndStaysSo) {
  ask_for_a_day();
  ask("Offer", {"Ann"}).after = {"Debrief"};
  plan();
  expect_a_sound_day();
  EXPECT_GE(invite("Offer").time.begins, invite("Debrief").time.ends);
  plan();
  EXPECT_THAT(changes(), IsEmpty());
}

TEST_P(PanelsUnder, AStandInGoesToTheDebriefToo) {
  ask_for_a_day();
  plan();
  const std::string sick = invite("Design").chosen.at(0);
  take_days_off(sick, "2027-02-01", 5);
  plan();
  expect_a_sound_day();
  EXPECT_THAT(invite("Debrief").attendees, Not(Contains(sick)));
}

TEST_P(PanelsUnder, ThoseWhoHeldAnInterviewStillCount) {
  ask_for_a_day();
  team.meetings[0].latest = moment("2027-02-01 13:00");
  team.meetings[1].earliest = moment("2027-02-03 09:00");
  plan();
  const std::vector<std::string> coders = invite("Coding").chosen;
  team.from = PlanDay{.value = utc("2027-02-02 00:00")};
  take_days_off(invite("Design").chosen.at(0), "2027-02-02", 4);
  plan("2027-02-02 07:00");
  EXPECT_EQ(invite("Coding").chosen, coders);
  expect_a_sound_day();
}

TEST_P(PanelsUnder, OneWhoIsRequiredAtAMeetingIsNotChosenForADifferentOne) {
  ask("Welcome", {"Ann", "Bo", "Cy", "Dee"});
  interview("Coding").different_from = {"Welcome"};
  plan();
  EXPECT_THAT(invite("Coding").chosen, ElementsAre("Eli"));
  take_days_off("Eli", "2027-02-01", 5);
  plan();
  EXPECT_THAT(changes(), ElementsAre("cancelled Coding"));
}

TEST_P(PanelsUnder, PeopleTakeTurnsAsThePlanRollsOn) {
  Team::Request& duty = interview("Duty");
  duty.repeat = Repeat();
  duty.takes_turns = true;
  for (int week = 0; week < 6; ++week) {
    const Seconds monday = utc("2027-02-01 00:00") + week * 7 * kDay;
    team.from = PlanDay{.value = monday};
    team.to = PlanDay{.value = monday + 18 * kDay};
    plan(utc_text(monday).substr(0, 10) + " 00:00");
  }
  const std::vector<std::string> turns = chosen_in_turn("Duty");
  ASSERT_THAT(turns, SizeIs(8));
  EXPECT_THAT(std::set(turns.begin(), turns.begin() + 4), SizeIs(4));
  EXPECT_TRUE(std::equal(turns.begin(), turns.begin() + 4, turns.begin() + 4)) << testing::PrintToString(turns);
}

TEST_P(PanelsUnder, SeriesFollowEachOtherPeriodByPeriod) {
  team.to = PlanDay{.value = utc("2027-02-19 00:00")};
  interview("First").takes_turns = true;
  interview("Second").different_from = {"First"};
  ask("Handover", {"Ann"}).with_chosen_of = {"First"};
  for (Team::Request& request : team.meetings) request.repeat = Repeat();
  plan();
  const std::vector<std::string> first = chosen_in_turn("First");
  EXPECT_THAT(std::set(first.begin(), first.end()), SizeIs(3));
  EXPECT_EQ(chosen_in_turn("Handover"), first);
  EXPECT_THAT(chosen_in_turn("Second"), testing::Pointwise(testing::Ne(), first));
}

INSTANTIATE_TEST_SUITE_P(Strategy, PanelsUnder, testing::ValuesIn(ways_to_run()), test_name);

TEST(Panels, SomeoneWithNoTimeForTheDebriefIsNotChosen) {
  LivingTeam living;
  living.team.people[1].prefers = {{{0b11111, 0, kDay, true}}};
  living.calendars["Bo"].busy = {{utc("2027-02-02 00:00"), utc("2027-02-06 00:00")}};
  living.ask("Coding", {"Ann"}).pools = {{1, {"Bo", "Cy"}}};
  Team::Request& debrief = living.ask("Debrief", {});
  debrief.with_chosen_of = {"Coding"};
  debrief.earliest = moment("2027-02-03 09:00");
  living.plan();
  EXPECT_THAT(living.invite("Debrief").attendees, ElementsAre("Cy"));
}

Instance tiny_panels(std::uint64_t seed) {
  Instance instance = random_instance(seed, {.most_people = 5, .most_meetings = 4, .most_slots = 6});
  Random random(seed);
  if (seed % 2 == 1) add_days(instance, random);
  if (seed % 3 == 1) add_orders(instance, random);
  add_pools(instance, random);
  if (seed % 5 == 1) add_further_rooms(instance, random);
  add_debriefs(instance, random);
  return instance;
}

class AnyPanels : public testing::TestWithParam<std::string> {};

TEST_P(AnyPanels, AreRightByTheBruteForcesOwnRulesAndStayInAReplan) {
  int debriefs = 0;
  for (const std::uint64_t seed : seeds(GetParam() == "exact" ? 20 : 150)) {
    SCOPED_TRACE(replay(seed));
    Instance instance = tiny_panels(seed);
    if (!follows_choices(instance)) continue;
    const Problem problem = steered_problem_of(instance);
    const Revision first = apply(instance, problem, negotiate(problem, request_for(GetParam(), seed)));
    EXPECT_TRUE(keeps_panels(instance, first.schedule.meetings));
    EXPECT_LE(first.schedule.welfare, to_real(best_welfare(instance)) + 1e-6);
    EXPECT_GE(first.schedule.upper_bound.value_or(1e9), to_real(best_welfare(instance)));
    instance.previous = previous_on(instance.calendar, first.record);
    const Schedule again = solve(instance, request_for(GetParam(), seed));
    for (const MeetingId id : instance.meetings.ids()) {
      const Placement& before = first.schedule.meetings[id];
      if (!before.start) continue;
      EXPECT_EQ(again.meetings[id].start, before.start) << instance.meetings[id].id;
      debriefs += instance.meetings[id].with_chosen_of.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(debriefs, 0);
}

INSTANTIATE_TEST_SUITE_P(Strategy, AnyPanels, testing::ValuesIn(strategy_names()), test_name);

TEST(Panels, TheCheckerNamesWhoIsWrong) {
  LivingTeam living;
  living.ask("Coding", {"Ann"}).pools = {{1, {"Bo", "Cy"}}};
  living.ask("Design", {"Ann"}).pools = {{1, {"Bo", "Cy"}}};
  living.team.meetings[1].different_from = {"Coding"};
  living.ask("Debrief", {}).with_chosen_of = {"Design"};
  Placements places = living.plan().schedule.meetings;
  places[MeetingId(1)].absent = places[MeetingId(0)].absent;
  EXPECT_THAT(find_violations(living.instance, places),
              ElementsAre(HasSubstr("\"Debrief\": it needs 1 of"), HasSubstr("against `different_from`")));
}

}  // namespace
}  // namespace almanac::test
