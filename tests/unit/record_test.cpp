#include <gmock/gmock.h>

#include "common/record/renaming.hpp"
#include "tests/support/teams.hpp"

namespace almanac::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::Pair;
using testing::UnorderedElementsAre;

class Identity : public testing::Test, protected LivingTeam {};

TEST_F(Identity, TheOrderOfRowsSaysNothing) {
  ask("One-to-one", {"Ann", "Bo"});
  ask("One-to-one", {"Ann", "Cy"});
  const std::vector<Invite> before = plan().record.invites;
  std::ranges::reverse(team.meetings);
  const std::vector<Invite> after = plan().record.invites;
  EXPECT_THAT(changes(), IsEmpty());
  EXPECT_EQ(std::tie(after[0].uid, after[0].time, after[0].attendees),
            std::tie(before[1].uid, before[1].time, before[1].attendees));
}

TEST_F(Identity, AMeetingWithoutAnIdSurvivesNewPeopleOrANewTitleButNotBoth) {
  ask("Talk", {"Ann", "Bo"});
  const std::string uid = plan().record.invites.at(0).uid;
  team.meetings[0].attendees.emplace_back("Cy");
  EXPECT_EQ(plan().record.invites.at(0).uid, uid);
  team.meetings[0].title = "Chat";
  EXPECT_EQ(plan().record.invites.at(0).uid, uid);
  team.meetings[0].title = "Review";
  team.meetings[0].attendees.pop_back();
  plan();
  EXPECT_THAT(changes(), UnorderedElementsAre("added Review", "cancelled Chat"));
}

TEST_F(Identity, ANewNameChangesNothingElse) {
  team.people[1] = {.name = "Bo", .id = "17"};
  ask("Talk", {"ann@example.test", "17"});
  ask("Talk", {"ann@example.test"}).repeat = Repeat();
  ask("Talk", {"17"}).minutes = 600;  // It has no place, so only a digest says who is asked.
  Record expected = with_present_names(plan().record, {{"Ann", "Bo"}, {"Bo", "Robert"}});
  team.people[0].name = "Bo";
  team.people[1].name = "Robert";
  const Record& renamed = plan().record;
  EXPECT_THAT(changes(), IsEmpty());
  EXPECT_EQ(renamed.invites, expected.invites);
  EXPECT_THAT(renamed.invites.at(0).attendees, ElementsAre("Bo", "Robert"));
  EXPECT_EQ(renamed.identities.at(2).uid, expected.identities.at(2).uid);
}

TEST_F(Identity, ADeletedRowIsNotTakenForOneWhosePeopleNowHaveItsNames) {
  ask("Talk", {"ann@example.test"});
  ask("Talk", {"bo@example.test"});
  const std::string kept = plan().record.identities.at(1).uid;
  std::swap(team.people[0].name, team.people[1].name);
  team.meetings.erase(team.meetings.begin());
  EXPECT_EQ(plan().record.identities.at(0).uid, kept);
}

TEST(People, AreRecognisedByIdThenAddressThenName) {
  using Roster = std::vector<PersonMarks>;
  EXPECT_THAT(new_names_of(Roster{{"Ann", "1", "a"}}, Roster{{"Anna", "1", "b"}, {"Other", "", "a"}}),
              ElementsAre(Pair("Ann", "Anna")));
  EXPECT_THAT(new_names_of(Roster{{"Ann", "", "a"}}, Roster{{"Ann", "1", "b"}}), IsEmpty());
  EXPECT_THAT(new_names_of(Roster{{"Ann", "1", "a"}}, Roster{{"Ann", "2", "a"}}),
              ElementsAre(Pair("Ann", "Ann (earlier)")));
  EXPECT_THAT(new_names_of(Roster{{"Ann", "", "shared"}, {"Bo", "", "shared"}}, Roster{{"Cy", "", "shared"}}),
              IsEmpty());
}

class ThePast : public testing::Test, protected LivingTeam {
 protected:
  ThePast() {
    team.days.comfort = false;
    ask("Talk", {"Ann", "Bo"}).id = "talk";
    sent_ = plan().record.invites.at(0);
  }

  Invite sent_;
};

TEST_F(ThePast, AMeetingThatHasBegunStaysAsItWasSent) {
  ASSERT_EQ(sent_.time.begins, utc("2027-02-01 09:00"));
  team.meetings[0] = {.title = "Other", .minutes = 30, .attendees = {"Cy"}, .id = "talk"};
  ask("Chat", {"Ann"});
  calendars["Bo"].busy = {sent_.time};
  plan("2027-02-01 09:10");
  EXPECT_EQ(std::tie(invite("Talk").time, invite("Talk").attendees, invite("Talk").sequence),
            std::tie(sent_.time, sent_.attendees, sent_.sequence));
  EXPECT_GE(invite("Chat").time.begins, sent_.time.ends);
}

TEST_F(ThePast, AMeetingBeforeTheFirstDayIsHeldAndNotCancelled) {
  team.from->value += kDay;
  plan("2027-02-02 07:00");
  EXPECT_EQ(revision.reasons.front().why, Why::held);
  EXPECT_THAT(changes(), IsEmpty());
  EXPECT_EQ(invite("Talk"), sent_);
}

TEST_F(ThePast, NothingIsAddedWithinTheNotice) {
  team.notice = kDay;
  ask("Chat", {"Cy"});
  plan("2027-02-01 08:00");
  EXPECT_THAT(changes(), ElementsAre("added Chat"));
  EXPECT_EQ(invite("Chat").time.begins, utc("2027-02-02 09:00"));
}

class Answers : public testing::Test, protected LivingTeam {
 protected:
  void decline(const std::string& name) { calendars[name].declined = {{invite("Talk").uid, "", invite("Talk").time}}; }
};

TEST_F(Answers, ADeclinedTimeStaysClosedAfterTheCalendarHasForgottenIt) {
  team.days.comfort = false;
  ask("Talk", {"Ann", "Bo"}).latest = moment("2027-02-01 11:00");
  const Interval first = plan().record.invites.at(0).time;
  decline("Bo");
  EXPECT_EQ(plan().changes.at(0).why.why, Why::declined);
  ASSERT_EQ(invite("Talk").time.begins, first.ends);
  calendars = {{"Ann", {.busy = {invite("Talk").time}}}};
  plan();
  EXPECT_THAT(changes(), ElementsAre("cancelled Talk"));
}

TEST_F(Answers, AGuestWhoDeclinesIsLeftOut) {
  ask("Talk", {"Ann"}).optional = {"Bo"};
  const Interval time = plan().record.invites.at(0).time;
  decline("Bo");
  plan();
  EXPECT_THAT(changes(), ElementsAre("dropped Talk"));
  EXPECT_EQ(invite("Talk").time, time);
  EXPECT_THAT(invite("Talk").attendees, ElementsAre("Ann"));
}

TEST_F(Answers, ADeclineOfAnotherPlansMeetingCountsForNothing) {
  ask("Talk", {"Ann"});
  plan();
  decline("Ann");
  calendars["Ann"].declined.front().uid = "another@almanac";
  EXPECT_THAT(plan().record.declines, IsEmpty());
}

}  // namespace
}  // namespace almanac::test
