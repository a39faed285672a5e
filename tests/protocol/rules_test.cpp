#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/hand_driven_agents.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class ProtocolRules : public testing::Test {
 protected:
  std::vector<std::string> propose(const std::string& event, int round, const std::string& intent, Slot start) {
    return agents.deliver(event, "ines",
                          fmt::format("round: {} propose {{ intent: {} start: {} }}", round, intent, start));
  }

  // Plays one round with the standup's agent, and returns what it proposed.
  std::string play(int round, const std::string& status) {
    const auto proposal =
        agents.deliver("synchronizer", "standup", fmt::format("round: {} start_round {{ scale: 1000 }}", round));
    last_words = agents.deliver("ines", "standup", fmt::format("round: {} collision {{ status: {} }}", round, status));
    return proposal.at(0);
  }

  HandDrivenAgents agents{
      instance_from(R"({"version": 1, "days": 1, "slots_per_day": 24, "people": [{"id": "ines", "busy": [15]}],
    "travel": [{"from": "here", "to": "there", "slots": 1}],
    "meetings": [
      {"id": "standup", "length": 1, "location": "here", "attendees": [
        {"person": "ines", "starts": [9, 10], "preferences": [1, 0.5]}]},
      {"id": "review", "length": 2, "location": "there", "attendees": [
        {"person": "ines", "starts": [9, 10, 11, 14], "preferences": [1, 1, 1, 1]}]}]})"),
      request_for("alma", 1)};
  std::vector<std::string> last_words;
};

TEST_F(ProtocolRules, APersonOffersOnlyOpenStarts) {
  EXPECT_THAT(agents.start("ines").at(0), HasSubstr("review: preferences { starts: 9 starts: 10 starts: 11 values"));
}

TEST_F(ProtocolRules, APersonAnswersOnceAllTheirMeetingsHaveProposed) {
  EXPECT_THAT(propose("standup", 1, "ACQUIRE", 9), IsEmpty());
  EXPECT_THAT(propose("review", 1, "ACQUIRE", 9), ElementsAre("review: round: 1 collision { status: CONTESTED }",
                                                              "standup: round: 1 collision { status: CONTESTED }"));
}

TEST_F(ProtocolRules, MonitoringCausesNoCollision) {
  propose("standup", 1, "MONITOR", 9);
  EXPECT_THAT(propose("review", 1, "ACQUIRE", 9),
              ElementsAre("review: round: 1 collision { }", "standup: round: 1 collision { status: CONTESTED }"));
}

TEST_F(ProtocolRules, ALateDecisionIsAwaitedAndTravelTakesTheNextSlot) {
  propose("standup", 1, "ACQUIRE", 9);
  propose("review", 1, "MONITOR", 9);
  agents.deliver("review", "ines", "round: 1 decision { verdict: BACK_OFF }");
  EXPECT_THAT(propose("review", 2, "ACQUIRE", 10), IsEmpty());
  EXPECT_THAT(agents.deliver("standup", "ines", "round: 1 decision { verdict: ACQUIRE rests: true }"),
              ElementsAre("review: round: 2 collision { status: TAKEN }"));
}

TEST_F(ProtocolRules, AnAbortEndsTheWait) {
  propose("standup", 1, "ACQUIRE", 9);
  EXPECT_THAT(agents.deliver("review", "ines", "abort {}"), ElementsAre("standup: round: 1 collision { }"));
}

TEST_F(ProtocolRules, AnEventWithNoStartTellsEveryone) {
  agents.start("standup");
  EXPECT_THAT(
      agents.deliver("ines", "standup", "preferences {}"),
      ElementsAre("ines: abort { reason: NO_COMMON_START }", "synchronizer: abort { reason: NO_COMMON_START }"));
}

TEST_F(ProtocolRules, AnEventMonitorsRevisitsAndGivesUp) {
  agents.start("standup");
  agents.deliver("ines", "standup", "preferences { starts: [9, 10] values: [900, 500] }");
  EXPECT_THAT(play(1, "CONTESTED"), HasSubstr("ACQUIRE start: 9"));  // With next to no loss, it backs off.
  EXPECT_THAT(play(2, "FREE"), HasSubstr("MONITOR start: 9"));
  EXPECT_THAT(play(3, "CONTESTED"), HasSubstr("ACQUIRE start: 9"));
  EXPECT_THAT(play(4, "CONTESTED"), HasSubstr("MONITOR start: 9"));
  EXPECT_THAT(play(5, "TAKEN"), HasSubstr("MONITOR start: 10"));
  EXPECT_THAT(play(6, "TAKEN"), HasSubstr("MONITOR start: 9"));
  EXPECT_THAT(last_words, ElementsAre("ines: round: 6 decision { verdict: ABORT rests: true }",
                                      "synchronizer: round: 6 end_round { rests: true }"));
}

TEST_F(ProtocolRules, APersonRefusesABookingThatTheyDidNotGrant) {
  propose("standup", 1, "ACQUIRE", 9);
  propose("review", 1, "ACQUIRE", 9);
  EXPECT_THROW(agents.deliver("review", "ines", "round: 1 decision { verdict: ACQUIRE rests: true }"),
               ProtocolViolation);
}

TEST_F(ProtocolRules, APersonRefusesAFinishThatBreaksTheirRules) {
  agents.deliver("standup", "ines", "finish { start: 9 }");
  for (const int start : {9, 10, 14, 23, -1}) {
    EXPECT_THROW(agents.deliver("review", "ines", fmt::format("finish {{ start: {} }}", start)), ProtocolViolation)
        << start;
  }
  EXPECT_EQ(agents.local_agents().owners().front().agenda().size(), 1U);
}

}  // namespace
}  // namespace almanac::test
