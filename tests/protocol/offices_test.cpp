// The rules of offices, rooms, weeks and runs hold under every strategy, and wherever the agents run.
#include <gmock/gmock.h>

#include <set>

#include "common/support/lists.hpp"
#include "tests/support/instances.hpp"
#include "tests/support/team_under.hpp"

namespace almanac::test {
namespace {

using testing::AnyOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

// Ann, Bo and Cy work in Linz, and Dee and Eli in Wels.
class OfficesUnder : public TeamUnder {
 protected:
  OfficesUnder() {
    team.offices = {{"Linz"}, {"Wels"}};
    for (Team::Person& person : team.people) person.office = person.name < "D" ? "Linz" : "Wels";
    for (const auto& [name, capacity, office] :
         {std::tuple("Donau", 3, "Linz"), {"Traun", 2, "Wels"}, {"Alm", 4, "Wels"}})
      team.rooms.push_back({.name = name, .capacity = capacity, .calendars = {{"in memory"}}, .office = office});
  }

  void ask_many(int count, const std::vector<std::string>& attendees, const std::vector<std::string>& rooms = {}) {
    for (; count > 0; --count) ask("Talk " + std::to_string(team.meetings.size()), attendees).rooms = rooms;
  }

  // Of the meetings that take place, in order.
  std::vector<Seconds> beginnings() const {
    std::vector<Seconds> times;
    for (const Invite& one : record->invites) {
      if (!one.cancelled) times.push_back(one.time.begins);
    }
    std::ranges::sort(times);
    return times;
  }

  std::vector<std::string> reasons() const {
    std::vector<std::string> found = mapped(revision.schedule.meetings, &Placement::reason);
    std::erase(found, "");
    return found;
  }
};

TEST_P(OfficesUnder, EachOfficeGetsARoomAndAnotherIfThatIsTaken) {
  ask("All hands", {"everyone"}).takes_a_room_in_each_office = true;
  plan();
  const Invite sent = invite("All hands");
  ASSERT_THAT(sent.place, AnyOf("Donau, Traun", "Donau, Alm"));
  plan();
  EXPECT_THAT(changes(), IsEmpty());
  const std::string taken = sent.place.substr(7);
  calendars[taken].busy = {sent.time};
  plan();
  EXPECT_EQ(invite("All hands").time, sent.time);
  EXPECT_EQ(invite("All hands").place, taken == "Alm" ? "Donau, Traun" : "Donau, Alm");
  EXPECT_THAT(invite("All hands").dropped, ElementsAre(taken));
}

TEST_P(OfficesUnder, ASeriesKeepsItsRoomsAndGoesAheadOnAQuorum) {
  team.to = PlanDay{.value = utc("2027-02-19 00:00")};
  Team::Request& request = ask("All hands", {"everyone"});
  request.takes_a_room_in_each_office = true;
  request.repeat = Repeat();
  request.quorum = {.is_most = true};
  plan();
  const std::vector<Seconds> times = beginnings();
  const std::string place = invite("All hands").place;
  take_days_off("Dee", "2027-02-08", 5);
  plan();
  EXPECT_EQ(beginnings(), times);
  EXPECT_THAT(mapped(record->invites, &Invite::place), ElementsAre(place, place, place));
}

TEST_P(OfficesUnder, OnlyThePeopleOfARoomsOfficeTakeSeats) {
  ask("Roadmap", {"everyone"}).rooms = {"Traun"};
  ask("Budget", {"Dee"}).rooms = {"Traun"};
  team.meetings.back().optional = {"everyone"};
  plan();
  EXPECT_THAT(invite("Roadmap").attendees, SizeIs(6));
  EXPECT_THAT(invite("Budget").attendees, testing::IsSupersetOf({"Dee", "Traun"}));
  EXPECT_GT(invite("Budget").attendees.size(), 3U);
}

TEST_P(OfficesUnder, InPersonChoosesWhereTheRoomIs) {
  Team::Request& request = ask("Interview", {});
  request.pools = {{2, {"everyone"}}};
  request.rooms = {"Alm"};
  request.is_in_person = true;
  plan();
  EXPECT_THAT(invite("Interview").chosen, ElementsAre("Dee", "Eli"));
}

TEST_P(OfficesUnder, ARoomIsAiredBetweenMeetingsButNotBeforeItOpens) {
  team.to = team.from;
  team.rooms[0].buffer = 15 * kMinute;
  team.rooms[0].hours = {{{0b11111, 9 * kHour, 12 * kHour, true}}};
  ask_many(3, {"Ann"}, {"Donau"});
  team.meetings[0].pinned = moment("2027-02-01 09:00");
  plan();
  EXPECT_THAT(beginnings(), ElementsAre(utc("2027-02-01 09:00"), utc("2027-02-01 11:00")));
}

TEST_P(OfficesUnder, NoRunIsLongerThanItsLimit) {
  team.to = team.from;
  team.days.max_run = 2 * kHour;
  calendars["Ann"].busy = {{utc("2027-02-01 09:00"), utc("2027-02-01 10:00")}};
  ask_many(3, {"Ann"});
  plan();
  EXPECT_THAT(beginnings(), AnyOf(ElementsAre(utc("2027-02-01 10:00"), utc("2027-02-01 12:00")),
                                  ElementsAre(utc("2027-02-01 11:00"), utc("2027-02-01 12:00"))));
  EXPECT_THAT(reasons(), ElementsAre(HasSubstr("`max_run` of Ann")));
}

TEST_P(OfficesUnder, AWeekCountsWhatWasHeldBeforeThePlansFirstDay) {
  team.days.max_per_week = 3 * kHour;
  ask_many(2, {"Ann"});
  team.meetings[0].pinned = moment("2027-02-01 09:00");
  team.meetings[1].pinned = moment("2027-02-01 11:00");
  plan();
  team.from = PlanDay{.value = utc("2027-02-03 00:00")};
  team.meetings.clear();
  for (const std::string title : {"Late", "Later"}) ask(title, {"Ann"});
  plan("2027-02-03 07:00");
  EXPECT_THAT(beginnings(), SizeIs(3));
  EXPECT_THAT(reasons(), ElementsAre(HasSubstr("`max_per_week` of Ann")));
}

TEST_P(OfficesUnder, WhoeverKeepsARoomHasAllTheirMeetingsInItAlsoLater) {
  team.people[3].keeps_room = team.people[4].keeps_room = true;
  const auto rooms_of = [&](const std::string& name) {
    std::set<std::string> rooms;
    for (const Invite& one : record->invites) {
      if (is_in(name, one.attendees)) rooms.insert(one.place);
    }
    return rooms;
  };
  for (int round = 0; round < 2; ++round) {
    for (const std::string host : {"Eli", "Dee"}) ask_many(2, {host, "Ann"}, {"Traun", "Alm"});
    plan();
    EXPECT_THAT((std::array{rooms_of("Dee"), rooms_of("Eli")}), Each(SizeIs(1)));
    EXPECT_THAT(rooms_of("Ann"), SizeIs(2));
  }
}

INSTANTIATE_TEST_SUITE_P(Strategy, OfficesUnder, testing::ValuesIn(ways_to_run()), test_name);

}  // namespace
}  // namespace almanac::test
