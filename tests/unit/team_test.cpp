#include <gmock/gmock.h>

#include "agents/host/local_agents.hpp"
#include "common/compile/steering.hpp"
#include "common/explain/mistake_text.hpp"
#include "common/formats/schedules/series_summary.hpp"
#include "common/runtime/in_process.hpp"
#include "common/support/random.hpp"
#include "launcher/engine/best_times.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/division/agent_configs.hpp"
#include "launcher/engine/revise.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/teams.hpp"

namespace almanac::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::Pair;

class InMemory : public testing::Test, protected LivingTeam {
 protected:
  std::vector<std::pair<std::string, Wrong>> mistakes() const {
    std::vector<std::pair<std::string, Wrong>> found;
    for (const Mistake& mistake : validate(team, {utc("2027-01-25 09:00")}))
      found.emplace_back(mistake.path.text(), mistake.wrong);
    return found;
  }
};

TEST_F(InMemory, ATeamIsPlannedAndChangedTwice) {
  team.groups = {{"leads", {"Ann", "Bo"}}};
  ask("Budget", {"leads"}).id = "budget";
  ask("Review", {"Bo", "Cy"}).after = {"budget"};
  plan();
  const Invite budget = invite("Budget");
  const Invite review = invite("Review");
  EXPECT_THAT(budget.attendees, ElementsAre("Ann", "Bo"));
  EXPECT_LE(budget.time.ends, review.time.begins);

  calendars["Cy"].busy = {review.time};
  ask("Chat", {"Ann"});
  plan();
  EXPECT_THAT(changes(), ElementsAre("moved Review", "added Chat"));
  EXPECT_EQ(revision.changes.front().why.why, Why::busy_at);
  EXPECT_THAT(std::get<std::vector<std::string>>(revision.changes.front().why.values.front()), ElementsAre("Cy"));
  EXPECT_EQ(revision.schedule.changes.front().why, "Cy is busy at its old time");
  EXPECT_EQ(std::pair(invite("Review").uid, invite("Review").sequence), std::pair(review.uid, 1));

  team.meetings.pop_back();
  team.meetings.front().title = "Money";
  plan();
  EXPECT_THAT(changes(), ElementsAre("cancelled Chat"));
  EXPECT_EQ(std::tuple(invite("Money").uid, invite("Money").time, invite("Money").sequence),
            std::tuple(budget.uid, budget.time, 2));
}

TEST_F(InMemory, RollingDatesMoveOnWithoutTheTeamBeingMadeAgain) {
  team.from = {PlanDay::Kind::after_today};
  team.to = {PlanDay::Kind::after_first_day, 6};
  ask("Leads", {"Ann"}).repeat = Repeat();
  const Seconds first = plan("2027-02-01 00:00").record.invites.at(0).time.begins;
  EXPECT_EQ(plan("2027-02-08 00:00").schedule.invites.at(0).time.begins, first + 7 * kDay);
}

TEST_F(InMemory, AnotherIdForTheSameNameGetsANotice) {
  team.people[0].id = "a1";
  ask("Budget", {"Ann", "Bo"});
  plan();
  team.people[0].id = "a2";
  team.people[1].id = "b1";
  std::vector<std::string> notices;
  compiled("2027-01-25 09:00", {.notice = [&](const std::string& text) { notices.push_back(text); }});
  EXPECT_THAT(notices, ElementsAre(testing::StartsWith("Ann has another `id`")));
}

TEST_F(InMemory, AGuestWhoMissesHalfOfASeriesStillBelongsToIt) {
  Team::Request& series = ask("Leads", {"Ann"});
  series.optional = {"Bo"};
  series.repeat = Repeat{.unit = Repeat::Unit::day, .weekdays = 0b11};
  calendars["Bo"].busy = {{utc("2027-02-01 00:00"), utc("2027-02-02 00:00")}};
  const std::vector<SeriesSummary> summaries = summarise_series(plan().timetable);
  EXPECT_THAT(summaries.at(0).usual->absent, IsEmpty());
  EXPECT_THAT(summaries.at(0).exceptions, ElementsAre(testing::Field(&SeriesSummary::Exception::what, "without Bo")));
}

TEST_F(InMemory, AnEpochThatKeepsPlacesKeepsStandingTimes) {
  ask("Leads", {"Ann", "Bo"}).repeat = Repeat();
  const Placement before = plan().schedule.meetings.front();
  const Problem problem = steered_problem_of(instance);
  const proto::NodeConfig config = AgentConfigs(problem, default_settings("market"), 1).config_for_all();
  LocalAgents agents(config);
  run_in_process(config, agents);
  agents.set_keeps_places(true);
  run_in_process(config, agents);
  ASSERT_TRUE(before.standing);
  EXPECT_EQ(agents.owners().front().agenda().at(0).standing, before.standing);
  EXPECT_EQ(agents.result(0).outcomes(0).standing(), before.standing);
}

TEST_F(InMemory, RevisingGivesWhatCompilingEverythingDoes) {
  Random random(1);
  team.to = PlanDay{.value = utc("2027-02-09 00:00")};
  team.hours = {{{0b11111, 9 * kHour, 12 * kHour, true}}};
  int abridged = 0;
  for (int edit = 0; edit < 40; ++edit) {
    std::vector<std::string> names{"Ann", "Bo", "Cy"};
    random.shuffle(names);
    Team::Request& request = ask("Talk " + std::to_string(edit / 2), {names[0], names[1]});
    if (random.chance(0.2)) request.optional = {names[2]};
    if (random.chance(0.15)) request.repeat = Repeat{.unit = Repeat::Unit::week};
    if (random.chance(0.2)) request.latest = moment("2027-02-02 10:00");
    if (random.chance(0.2)) team.meetings[random.below(team.meetings.size())].minutes = 90;
    if (random.chance(0.3))
      team.meetings.erase(team.meetings.begin() + random.between(0, static_cast<int>(team.meetings.size()) - 1));
    const std::string now = edit < 30 ? "2027-01-25 09:00" : "2027-02-01 10:30";
    int readings = 0;
    const BusyTime busy_time = [&](const CalendarQuery& query) {
      ++readings;
      return std::vector(query.owners.size(), std::optional(CalendarContents()));
    };
    const Revision revised = revise(team, record, busy_time, utc(now), in_process());
    EXPECT_EQ(readings, 1);
    plan(now);
    ASSERT_EQ(without_reasons(revised.schedule.meetings), without_reasons(revision.schedule.meetings))
        << "edit " << edit;
    for (const MeetingId id : revised.schedule.meetings.ids())
      EXPECT_THAT(revision.schedule.meetings[id].reason, testing::StartsWith(revised.schedule.meetings[id].reason));
    EXPECT_EQ(revised.schedule.changes, revision.schedule.changes);
    EXPECT_EQ(revised.schedule.score, revision.schedule.score);
    EXPECT_EQ(revised.schedule.invites, revision.schedule.invites);
    EXPECT_EQ(revised.schedule.passed_over, revision.schedule.passed_over);
    abridged += revised.schedule.upper_bound ? 0 : 1;
  }
  EXPECT_THAT(abridged, testing::AllOf(testing::Gt(5), testing::Lt(39)));
}

TEST_F(InMemory, TheBestTimesSayWhatEachWouldMoveAndBookNothing) {
  ask("Budget", {"Ann"}).pinned = moment("2027-02-01 10:00");
  plan();
  team.meetings.back().pinned.reset();
  plan();
  ask("Talk", {"Ann", "Bo"}).latest = moment("2027-02-01 11:00");
  const std::vector<BestTime> times = best_times(compiled().instance, "Talk", 5, in_process());
  ASSERT_EQ(times.size(), 2U);
  EXPECT_EQ(times[0].time, (Interval{utc("2027-02-01 09:00"), utc("2027-02-01 10:00")}));
  EXPECT_THAT(times[0].changes, IsEmpty());
  EXPECT_EQ(times[1].time.begins, utc("2027-02-01 10:00"));
  EXPECT_THAT(times[1].changes, ElementsAre(testing::Field(&MeetingChange::id, "Budget")));
  EXPECT_EQ(invite("Budget").time.begins, utc("2027-02-01 10:00"));
  EXPECT_THROW(best_times(instance, "Talk", 1, in_process()), InputError);
}

TEST_F(InMemory, TheBestTimesOfASeriesAreStandingTimes) {
  ask("Budget", {"Ann"});
  plan();
  ask("Leads", {"Ann", "Bo"}).repeat = Repeat{.unit = Repeat::Unit::day};
  std::set<Seconds> clocks;
  for (const BestTime& best : best_times(compiled().instance, "Leads", 3, in_process()))
    clocks.insert(best.time.begins % kDay);
  EXPECT_EQ(clocks.size(), 3U);
  EXPECT_FALSE(clocks.contains(invite("Budget").time.begins % kDay));
}

TEST_F(InMemory, EachMistakeNamesItsField) {
  ask("Talk", {"Ann"});
  EXPECT_THAT(mistakes(), IsEmpty());
  team.slot_minutes = 7;
  team.people[1].email = "bo";
  team.people[2].delivery = Delivery::mail;
  ask("", {"Anne"}).pinned = moment("2027-03-01 09:00");
  EXPECT_THAT(mistakes(),
              ElementsAre(Pair("slot", Wrong::uneven_slot), Pair("people[1].email", Wrong::not_an_email),
                          Pair("people[2].deliver", Wrong::no_mail_server), Pair("meetings[1]", Wrong::missing),
                          Pair("meetings[1].attendees", Wrong::unknown_name),
                          Pair("meetings[1].pinned", Wrong::pin_outside_dates)));
  try {
    plan();
    FAIL() << "it was planned";
  } catch (const InvalidTeam& error) {
    EXPECT_EQ(error.mistakes.size(), 6);
    EXPECT_THAT(error.what(),
                testing::HasSubstr(R"(meetings[1].attendees: unknown person "Anne". Did you mean "Ann"?)"));
  }
}

TEST_F(InMemory, ADoubtDoesNotStopThePlanning) {
  team.rooms = {{"Attic", 4}};
  ask("Talk", {"Ann"}).location = "attic";
  EXPECT_THAT(mistakes(), ElementsAre(Pair("meetings[0].location", Wrong::location_is_a_room)));
  EXPECT_EQ(plan().record.invites.size(), 1);
}

}  // namespace
}  // namespace almanac::test
