#include <gmock/gmock.h>

#include "agents/strategies/privacy.hpp"
#include "common/explain/violations.hpp"
#include "common/problem/agendas.hpp"
#include "common/problem/orders.hpp"
#include "common/problem/rules/discomfort.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/solve.hpp"
#include "launcher/research/study/tuning.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::IsEmpty;

std::vector<std::string> left_out_with_a_free_start(const Instance& instance, const Placements& placements,
                                                    bool books_for_good) {
  const Problem problem = problem_of(instance);
  const Agendas agendas(problem, placements);
  const Orders orders(instance);
  std::vector<std::string> found;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    // An occurrence claims its standing time before the meeting that it follows has a place, and may shut that one out.
    const auto leads_an_occurrence = [&](OrderId order) {
      return instance.orders[order].earlier == id && instance.meetings[instance.orders[order].later].series;
    };
    if (books_for_good && std::ranges::any_of(orders.of(id), leads_an_occurrence)) continue;
    for (const Candidate& candidate : candidates_of(instance, meeting)) {
      Utility gain = candidate.assured + instance.bonus_of(meeting);
      for (const Attendee& attendee : meeting.attendees)
        gain -= attendee.optional
                    ? 0
                    : added_discomfort(agendas.of(attendee.person), meeting.span_at(candidate.start), id.value);
      // Whether members are worth their discomfort depends on who is chosen.
      const bool is_plain = meeting.seats.empty() ? candidate.assured > 0 && gain > 0 : !instance.has_wishes();
      if (!placements[id].start && placements[id].is_due && is_plain &&
          agendas.admits(problem.meetings[id], candidate) && !orders.awaited_by(id, placements) &&
          orders.broken_by(id, candidate.start, placements).empty())
        found.push_back(meeting.id);
    }
  }
  return found;
}

bool discards_starts(const proto::Settings& settings) {
  return settings.strategy() == "msrac" || settings.privacy().top() > 0 ||
         (settings.has_alma() && !settings.alma().revisit());
}

// Half of the seeds run the defaults; the others draw privacy modes and options.
RunRequest varied_request(const std::string& strategy, std::uint64_t seed) {
  RunRequest request = request_for(strategy, seed);
  if (seed % 2 == 0) return request;
  Random random(seed);
  for (const char* mode : {"ranking", "noise:0.2", "top:3", "hide-busy", "random:0.3"}) {
    const bool applies =
        !std::string_view(mode).starts_with("random") || (strategy != "market" && !is_central(strategy));
    if (random.chance(0.35) && applies) request.settings.mutable_privacy()->MergeFrom(parse_privacy_mode(mode));
  }
  if (request.settings.has_alma()) *request.settings.mutable_alma() = random_alma_settings(random);
  if (strategy == "msrac") request.settings.add_late_events(1 + random.below(3));
  return request;
}

void expect_the_same_on_a_network(const Instance& instance, const RunRequest& request, const Schedule& in_process) {
  SimulatedCluster cluster(instance, request, request.seed % 3 == 0 ? 3 : 0);
  cluster.start({}, request.seed);
  cluster.run();
  ASSERT_THAT(cluster.fouls(), IsEmpty());
  ASSERT_THAT(cluster.complaints(), IsEmpty());
  ASSERT_TRUE(cluster.schedule());
  EXPECT_THAT(find_violations(instance, cluster.schedule()->meetings), IsEmpty());
  EXPECT_THAT(cluster.dissenters(), IsEmpty());
  if (request.settings.strategy() == "msrac") return;
  EXPECT_EQ(cluster.schedule()->meetings, without_reasons(in_process.meetings));
  EXPECT_EQ(cluster.schedule()->messages, in_process.messages);
  if (!distorts_values(request.settings.privacy())) {
    EXPECT_EQ(cluster.schedule()->score, in_process.score);
  }
}

class AnyInstance : public testing::TestWithParam<std::string> {};

TEST_P(AnyInstance, EndsValidFullAndTheSameInAnyDeliveryOrder) {
  for (const std::uint64_t seed : seeds(GetParam() == "exact" ? 80 : 300)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = seed % 7 >= 5 ? random_series(seed) : random_instance_or_days(seed);
    const RunRequest request = varied_request(GetParam(), seed);
    const Schedule schedule = solve(instance, request);
    EXPECT_THAT(find_violations(instance, schedule), IsEmpty());
    EXPECT_FALSE(schedule.cut_short);
    // With distorted values, a meeting cannot tell whether a start is worth its discomfort.
    if (!discards_starts(request.settings) && !(instance.has_wishes() && distorts_values(request.settings.privacy()))) {
      EXPECT_THAT(left_out_with_a_free_start(instance, schedule.meetings,
                                             GetParam().starts_with("alma") || GetParam() == "dsa"),
                  IsEmpty());
    }
    if (!is_central(GetParam())) expect_the_same_on_a_network(instance, request, schedule);
  }
}

INSTANTIATE_TEST_SUITE_P(Strategy, AnyInstance, testing::ValuesIn(strategy_names()), test_name);

}  // namespace
}  // namespace almanac::test
