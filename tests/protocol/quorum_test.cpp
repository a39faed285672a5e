// What a meeting does when someone cannot come must not depend on the strategy, nor on where the agents run.
#include <gmock/gmock.h>

#include "common/compile/steering.hpp"
#include "common/explain/absences.hpp"
#include "common/replan/bookings.hpp"
#include "common/replan/chances.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"
#include "tests/support/instances.hpp"
#include "tests/support/team_under.hpp"

namespace almanac::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class QuorumUnder : public TeamUnder {
 protected:
  QuorumUnder() { team.quorum.is_most = true; }

  Team::Request& ask_all(const std::string& title) { return ask(title, {"Ann", "Bo", "Cy", "Dee", "Eli"}); }

  void ask_at_random(Random& random) {
    team.rooms = {{"Attic", 4}, {"Hall", 5}};
    std::vector<std::string> names = mapped(team.people, &Team::Person::name);
    for (int nth = 0; nth < 7; ++nth) {
      random.shuffle(names);
      const int size = random.between(2, 5);
      Team::Request& request = ask("Talk " + std::to_string(nth), {names.begin(), names.begin() + size});
      if (random.chance(0.4)) request.repeat = Repeat();
      if (random.chance(0.3)) request.owner = names.front();
      if (size < 5 && random.chance(0.3)) request.optional = {names.back()};
      if (nth > 0 && !request.repeat && !team.meetings[nth - 1].repeat && random.chance(0.3))
        request.after = {team.meetings[nth - 1].title};
      request.takes_any_room = random.chance(0.4);
    }
  }

  // "Talk without Bo" for each.
  std::vector<std::string> absences() const {
    return mapped(absences_in(instance, revision.schedule.meetings), [&](const Absence& absence) {
      return instance.meetings[absence.meeting].id + " without " + instance.people[absence.person].id;
    });
  }

  std::vector<std::optional<Slot>> starts() const { return mapped(revision.schedule.meetings, &Placement::start); }
};

TEST_P(QuorumUnder, ATimeIsChosenForEveryone) {
  for (Team::Person& person : team.people) person.avoids = {{{0b10000, 9 * kHour, 13 * kHour, true}}};
  ask_all("Talk");
  take_days_off("Bo", "2027-02-01", 4);
  plan();
  EXPECT_THAT(absences(), IsEmpty());
  EXPECT_GE(invite("Talk").time.begins, utc("2027-02-05 00:00"));
}

TEST_P(QuorumUnder, AMeetingGoesAheadAndTheAbsenteeComesBack) {
  team.rooms = {{"Attic", 5}};
  ask_all("Talk").rooms = {"Attic"};
  plan();
  const Invite sent = invite("Talk");
  calendars["Bo"].busy = {sent.time};
  plan();
  EXPECT_THAT(absences(), ElementsAre("Talk without Bo"));
  EXPECT_EQ(std::tie(invite("Talk").time, invite("Talk").sequence), std::tie(sent.time, sent.sequence));
  plan();
  EXPECT_THAT(changes(), IsEmpty());
  calendars["Bo"].busy.clear();
  plan();
  EXPECT_THAT(changes(), ElementsAre("joined Talk"));
  EXPECT_EQ(invite("Talk").attendees, sent.attendees);
}

TEST_P(QuorumUnder, BelowItsQuorumOrWithoutItsOwnerAMeetingMoves) {
  ask_all("Talk").owner = "Eli";
  for (const auto& names : {std::vector{"Ann", "Bo", "Cy"}, std::vector{"Eli"}}) {
    plan();
    for (const std::string name : names) calendars[name].busy.push_back(invite("Talk").time);
    plan();
    EXPECT_THAT(changes(), ElementsAre("moved Talk"));
    EXPECT_THAT(absences(), IsEmpty());
  }
}

TEST_P(QuorumUnder, MostMeansAllOfThree) {
  ask("Talk", {"Ann", "Bo", "Cy"});
  plan();
  calendars["Bo"].busy = {invite("Talk").time};
  plan();
  EXPECT_THAT(changes(), ElementsAre("moved Talk"));
}

TEST_P(QuorumUnder, WithoutATimeForEveryoneItSuitsTheMost) {
  for (const bool is_a_replan : {false, true}) {
    record.reset();
    team.meetings.clear();
    calendars.clear();
    ask("Other", {"Eli"}).latest = moment("2027-02-02 00:00");
    if (is_a_replan) plan();
    ask_all("Talk").essential = {"Cy"};
    take_days_off("Ann", "2027-02-01", 5);
    take_days_off("Bo", "2027-02-01", 2);
    take_days_off("Dee", "2027-02-04", 2);
    plan();
    EXPECT_THAT(absences(), ElementsAre("Talk without Ann"));
    EXPECT_EQ(floor_to(invite("Talk").time.begins, kDay), utc("2027-02-03 00:00"));
  }
}

TEST_P(QuorumUnder, AChosenPersonIsReplaced) {
  ask("Panel", {"Ann", "Bo", "Cy"}).pools = {{1, {"Dee", "Eli"}}};
  plan();
  const Invite sent = invite("Panel");
  calendars[sent.chosen.at(0)].busy = calendars["Bo"].busy = {sent.time};
  plan();
  EXPECT_EQ(invite("Panel").time, sent.time);
  EXPECT_THAT(invite("Panel").chosen, ElementsAre(testing::Ne(sent.chosen.at(0))));
  EXPECT_THAT(absences(), ElementsAre("Panel without Bo"));
}

TEST_P(QuorumUnder, AnOccurrenceStaysAtItsStandingTimeFromTheFirstPlanOn) {
  team.to = PlanDay{.value = utc("2027-02-19 00:00")};
  ask_all("Leads").repeat = Repeat();
  team.meetings.back().pinned = moment("2027-02-02 10:00");
  take_days_off("Bo", "2027-02-09");
  plan();
  EXPECT_THAT(starts(), ElementsAre(34, 202, 370));
  EXPECT_THAT(absences(), ElementsAre("Leads, week of 2027-02-08 without Bo"));
  team.to->value += 7 * kDay;
  take_days_off("Cy", "2027-02-23");
  plan();
  EXPECT_THAT(starts(), ElementsAre(34, 202, 370, 538));
  EXPECT_THAT(absences(), ElementsAre("Leads, week of 2027-02-08 without Bo", "Leads, week of 2027-02-22 without Cy"));
}

TEST_P(QuorumUnder, ASeriesThatNeverSuitsEveryoneGetsAStandingTime) {
  team.people[0].hours = {{{0b11111, 14 * kHour, 17 * kHour, true}}};
  ask_all("Stand-up").repeat = Repeat{.unit = Repeat::Unit::day, .weekdays = 0b111};
  plan();
  EXPECT_THAT(absences(), testing::AllOf(testing::SizeIs(3), testing::Each(testing::EndsWith("without Ann"))));
  const Slot first = starts().at(0).value();
  EXPECT_THAT(starts(), ElementsAre(first, first + 24, first + 48));
}

TEST_P(QuorumUnder, ASkipForOneAbsenteeSuggestsTheKey) {
  team.quorum = {};
  ask_all("Stand-up").repeat = Repeat{.unit = Repeat::Unit::day, .weekdays = 0b111};
  take_days_off("Bo", "2027-02-02");
  EXPECT_THAT(plan().schedule.meetings[MeetingId(1)].reason, HasSubstr("quorum: most"));
}

TEST_P(QuorumUnder, AnOccurrenceKeepsAwayFromItsNeighboursOrIsSkipped) {
  team.to = PlanDay{.value = utc("2027-03-12 00:00")};
  ask("Review", {"Ann", "Bo"}).repeat = Repeat{.weeks = 2};
  team.meetings.back().pinned = moment("2027-02-01 10:00");
  for (const bool is_a_replan : {false, true}) {
    record.reset();
    calendars.clear();
    if (is_a_replan) plan();
    take_days_off("Ann", "2027-02-15", 11);
    plan();
    EXPECT_THAT(starts(), ElementsAre(10, std::nullopt, 682));
    calendars.clear();
    take_days_off("Ann", "2027-02-15", 9);
    plan();
    EXPECT_THAT(starts(), ElementsAre(10, testing::Optional(testing::AllOf(testing::Ge(552), testing::Le(570))), 682));
  }
}

TEST_P(QuorumUnder, WithIfMissedSkipNoneIsMadeUp) {
  team.to = PlanDay{.value = utc("2027-02-19 00:00")};
  ask("Leads", {"Ann", "Bo"}).repeat = Repeat();
  team.meetings.back().pinned = moment("2027-02-02 10:00");
  team.meetings.back().skips_if_missed = true;
  take_days_off("Bo", "2027-02-09");
  plan();
  EXPECT_THAT(starts(), ElementsAre(34, std::nullopt, 370));
  take_days_off("Bo", "2027-02-16");
  plan();
  EXPECT_THAT(starts(), ElementsAre(34, std::nullopt, std::nullopt));
}

TEST_P(QuorumUnder, NobodyIsAddedWithoutNoticeUnlessTheMeetingWouldBeLost) {
  team.notice = kDay;
  ask("Panel", {"Ann"}).pools = {{1, {"Dee", "Eli"}}};
  team.meetings.back().latest = moment("2027-02-01 10:00");
  ask("Later", {"Bo"}).pools = {{1, {"Ann", "Cy"}}};
  team.meetings.back().hours = {{{0b10001, 11 * kHour, 12 * kHour, true}}};
  take_days_off("Bo", "2027-02-05");
  plan();
  const Invite panel = invite("Panel");
  const Invite later = invite("Later");
  calendars.clear();
  for (const Invite& sent : {panel, later}) calendars[sent.chosen.at(0)].busy = {sent.time};
  plan("2027-02-01 07:00");
  EXPECT_EQ(invite("Panel").time, panel.time);
  EXPECT_FALSE(invite("Panel").cancelled || invite("Panel").chosen == panel.chosen);
  EXPECT_EQ(invite("Later").time.begins, utc("2027-02-05 11:00"));
}

std::vector<std::optional<Slot>> only_those_placed_in(const std::vector<std::optional<Slot>>& before,
                                                      std::vector<std::optional<Slot>> starts) {
  for (std::size_t nth = 0; nth < before.size(); ++nth) {
    if (!before[nth]) starts.at(nth).reset();
  }
  return starts;
}

TEST_P(QuorumUnder, RandomAbsencesMoveNoMeetingThatCanGoAhead) {
  int absences_seen = 0;
  for (const std::uint64_t seed : seeds(4)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    record.reset();
    team.meetings.clear();
    team.to = PlanDay{.value = utc("2027-02-12 00:00")};
    ask_at_random(random);
    for (int run = 0; run < 4; ++run) {
      calendars.clear();
      for (int nth = 0; nth < 3; ++nth)
        take_days_off(team.people[random.below(5)].name, fmt::format("2027-02-{:02}", random.between(1, 12)),
                      random.between(1, 3));
      plan();
      const Problem problem = steered_problem_of(instance);
      const Bookings bookings = Bookings::of(problem, revision.schedule.meetings);
      for (const Absence& absence : absences_in(instance, revision.schedule.meetings)) {
        const Attendee& attendee =
            *std::ranges::find(problem.meetings[absence.meeting].attendees, absence.person, &Attendee::person);
        EXPECT_FALSE(bookings.can_come(absence.meeting, attendee, *bookings[absence.meeting].start));
        ++absences_seen;
      }
      for (const MeetingId id : problem.previous.ids()) {
        const std::optional<Slot> sent = problem.previous[id].start;
        const std::optional<Recurrence>& series = revision.timetable.entries[id].meeting.series;
        if (series && series->standing != problem.meetings[id].previous_standing) continue;
        if (!sent || bookings[id].start == sent || !bookings.orders().of(id).empty()) continue;
        Bookings others = bookings;
        others.remove(id);
        const auto is_closed = [&](const Attendee& one) {
          return !one.optional && others.agendas().obstacles(id, one, *sent).closed();
        };
        EXPECT_NE(absentees_at(others, id, *sent), std::ranges::count_if(problem.meetings[id].attendees, is_closed))
            << instance.meetings[id].id << " could have stayed";
      }
      const std::vector<std::optional<Slot>> settled = starts();
      plan();
      // A new deployment does not know which chances the last one passed over, so it may place one that was left out.
      EXPECT_EQ(is_deployed() ? only_those_placed_in(settled, starts()) : starts(), settled);
    }
  }
  EXPECT_GT(absences_seen, 0);
}

INSTANTIATE_TEST_SUITE_P(Strategy, QuorumUnder, testing::ValuesIn(ways_to_run()), test_name);

}  // namespace
}  // namespace almanac::test
