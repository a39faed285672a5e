// What market does to save messages must cost no meeting its place, and leave its bound true.
#include <gmock/gmock.h>

#include "agents/host/local_agents.hpp"
#include "common/compile/steering.hpp"
#include "common/explain/violations.hpp"
#include "common/model/metrics.hpp"
#include "common/runtime/in_process.hpp"
#include "launcher/engine/division/agent_configs.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::IsEmpty;

constexpr Slot kLongCalendar = 300;

// Adds slots in which all rooms are busy. They change no schedule, but every meeting then has starts enough for a
// shortlist.
void pad_calendar(Instance& instance) {
  const Slot open = instance.calendar.slots();
  instance.calendar = {1, kLongCalendar};
  for (Slot slot = open; slot < kLongCalendar; ++slot) {
    for (Room& room : instance.rooms) room.busy.push_back(slot);
    for (Meeting& meeting : instance.meetings) {
      for (Attendee& attendee : meeting.attendees) attendee.offers.push_back({slot, 1});
    }
  }
}

void give_rooms(Instance& instance, int count, Random& random) {
  instance.rooms = {};
  for (int nth = 0; nth < count; ++nth) instance.rooms.push_back({"r" + std::to_string(nth), random.between(1, 4)});
  for (Meeting& meeting : instance.meetings) {
    meeting.rooms.clear();
    for (const RoomId room : instance.rooms.ids()) meeting.rooms.push_back(room);
  }
}

// Each has one attendee of its own, who likes the first slot best.
Instance solo_meetings(int count, Slot slots) {
  Instance instance{.calendar = {1, slots}};
  for (int nth = 0; nth < count; ++nth) {
    instance.people.push_back({"p" + std::to_string(nth)});
    Meeting& meeting = instance.meetings.emplace_back(Meeting{{.id = "m" + std::to_string(nth), .length = 1}});
    Attendee& attendee = meeting.attendees.emplace_back(Attendee{PersonId(nth)});
    for (Slot start = 0; start < slots; ++start)
      attendee.offers.push_back({start, to_preference(start == 0 ? 1 : 0.5)});
  }
  return instance;
}

class ProposalCounter final : public MessageObserver {
 public:
  explicit ProposalCounter(const Instance& instance) {
    const proto::NodeConfig config =
        AgentConfigs(steered_problem_of(instance), request_for("market", 1).settings, 1).config_for_all();
    LocalAgents agents(config);
    run_in_process(config, agents, {}, this);
  }

  void record(std::uint64_t /*epoch*/, std::uint64_t /*clock*/, Address from, std::span<const Address> to,
              const proto::Message& message) override {
    if (message.has_end_round()) ++reports[from];
    if (!message.has_propose()) return;
    sent[from] += to.size();
    rounds[from].insert(message.round());
  }

  std::map<Address, std::size_t> sent;
  std::map<Address, std::size_t> reports;
  std::map<Address, std::set<std::uint32_t>> rounds;
};

TEST(Shortlists, AreExtendedUntilEveryRoomIsUsed) {
  for (const std::uint64_t seed : seeds(10)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    Instance instance = solo_meetings(20, 1);
    give_rooms(instance, 20, random);
    pad_calendar(instance);
    const Schedule schedule = solve(instance, request_for("market", seed));
    EXPECT_EQ(count_placed(schedule.meetings), 20U);
    EXPECT_GE(schedule.upper_bound, 20);
  }
}

TEST(Shortlists, KeepMostRoomsOutOfMostRounds) {
  Random random(1);
  Instance instance = solo_meetings(12, kLongCalendar);
  give_rooms(instance, 30, random);
  const ProposalCounter counter(instance);
  for (const auto& [event, sent] : counter.sent) EXPECT_LT(sent, 10 * counter.rounds.at(event).size());
  EXPECT_EQ(counter.sent.size(), 12U);
}

TEST(Shortlists, LeaveTheBoundTrueAndSurviveFaults) {
  for (const std::uint64_t seed : seeds(30)) {
    SCOPED_TRACE(replay(seed));
    Random random(seed);
    Instance instance = random_instance(seed, {.most_people = 14, .most_meetings = 12, .most_slots = 4});
    give_rooms(instance, 7, random);
    const double optimum = solve(instance, request_for("exact", seed)).welfare;
    pad_calendar(instance);
    SimulatedCluster cluster(instance, request_for("market", seed), 3);
    cluster.start({}, seed);
    cluster.run();
    const std::optional<Schedule> quiet = cluster.schedule();
    ASSERT_TRUE(quiet);
    EXPECT_GE(quiet->upper_bound, optimum);
    EXPECT_THAT(find_violations(instance, *quiet), IsEmpty());
    cluster.start(FaultMix::draw(random, cluster.simulation().frames(), cluster.nodes()), seed);
    cluster.run();
    EXPECT_THAT(cluster.fouls(), IsEmpty());
    EXPECT_EQ(cluster.schedule(), quiet);
  }
}

TEST(Rounds, AreReportedOnlyEverySecondTime) {
  const ProposalCounter counter(solo_meetings(12, 2));
  const Address event = AddressMap::address(MeetingId(0));
  EXPECT_LT(counter.reports.at(event), 0.6 * static_cast<double>(counter.rounds.at(event).size()));
}

TEST(Rounds, LeaveOutAMeetingThatIsSureToStay) {
  Instance instance = solo_meetings(12, 4);
  instance.previous = Previous{{{"m0", 2}}};
  const ProposalCounter counter(instance);
  const auto rounds_of = [&](int nth) { return counter.rounds.at(AddressMap::address(MeetingId(nth))).size(); };
  EXPECT_LT(3 * rounds_of(0), rounds_of(1));
  EXPECT_EQ(solve(instance, request_for("market", 1)).meetings.front().start, 2);
}

TEST(Overload, IsProvenOnlyWhereCountingShowsIt) {
  Instance instance = solo_meetings(3, 24);
  for (Meeting& meeting : instance.meetings) {
    meeting.length = 2;
    meeting.attendees = {{PersonId(0), false, {{9, kFullPreference}, {11, kFullPreference}}}};
  }
  const auto reason = [&] {
    const Placements placements = solve(instance, request_for("market", 1)).meetings;
    return std::ranges::find(placements, std::optional<Slot>(), &Placement::start)->reason;
  };
  EXPECT_THAT(
      reason(),
      testing::EndsWith("no schedule can hold them all: 3 of the meetings of p0 need 6 hours, and have only 4 hours"));
  for (Meeting& meeting : instance.meetings)
    meeting.attendees.front().offers = {
        {9, kFullPreference}, {10, kFullPreference}, {13, kFullPreference}, {14, kFullPreference}};
  EXPECT_THAT(reason(), testing::Not(testing::HasSubstr("no schedule")));
}

}  // namespace
}  // namespace almanac::test
