#include <gmock/gmock.h>

#include "agents/host/local_agents.hpp"
#include "agents/strategies/market/market.hpp"
#include "common/compile/steering.hpp"
#include "common/explain/violations.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/score.hpp"
#include "common/runtime/in_process.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/division/agent_configs.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

struct Observatory {
  AddressMap address_map;
  std::map<std::uint64_t, MeetingId> meeting_by_seed;
  std::map<std::uint32_t, Placements> kept_by_round;
};
Observatory observatory;

// Asks the real event, as each round starts, what it would announce if the run ended there.
class SpiedEvent final : public EventSide {
 public:
  explicit SpiedEvent(const EventBrief& brief) : brief_(brief), real_(market_strategy().make_event_side(brief)) {}

  void hear_synchronizer(const proto::Message& message, Outbox& out) override {
    proto::Finish finish;
    finish.set_keep(message.start_round().keep());
    Placements& kept = observatory.kept_by_round[message.round()];
    kept.resize(observatory.address_map.meetings);
    if (const auto choice = real_->conclude(finish))
      kept[observatory.meeting_by_seed.at(brief_.seed)] = placement_of(*choice, real_->chosen(finish));
    real_->hear_synchronizer(message, out);
  }
  void hear_party(std::size_t party, const proto::Message& message, Outbox& out) override {
    real_->hear_party(party, message, out);
  }
  bool is_running_ahead() const override { return real_->is_running_ahead(); }
  std::optional<Choice> conclude(const proto::Finish& finish) override { return real_->conclude(finish); }
  std::vector<std::size_t> chosen(const proto::Finish& finish) const override { return real_->chosen(finish); }

 private:
  Placement placement_of(const Choice& choice, const std::vector<std::size_t>& chosen) const {
    const Candidate& candidate = brief_.candidates[choice.candidate];
    Placement placement{.start = candidate.start};
    if (candidate.room != kNoRoom) placement.room = observatory.address_map.room(brief_.addresses[candidate.room]);
    for (std::size_t party = 0; party < brief_.parties.size(); ++party) {
      const Role role = brief_.parties[party].role;
      if (brief_.parties[party].is_a_room) {
        if (is_in(party, chosen))
          placement.further_rooms.push_back(observatory.address_map.room(brief_.addresses[party]));
        continue;
      }
      if ((role != Role::optional && role != Role::member) ||
          std::ranges::count(*choice.guests, party) + std::ranges::count(chosen, party) > 0)
        continue;
      placement.absent.push_back(observatory.address_map.person(brief_.addresses[party]));
    }
    return placement;
  }

  const EventBrief& brief_;
  std::unique_ptr<EventSide> real_;
};

TEST(Market, KeepsAValidScheduleThatNeverGetsWorse) {
  Strategy spied = market_strategy();
  spied.make_event_side = &make_side<EventSide, SpiedEvent>;
  std::size_t improvements = 0;
  for (const std::uint64_t seed : seeds(300)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = random_instance_or_days(seed, {.most_people = 8, .most_meetings = 16, .most_slots = 14});
    const Problem problem = steered_problem_of(instance);
    const AgentConfigs configs(problem, default_settings("market"), seed);
    const proto::NodeConfig config = configs.config_for_all();
    observatory = {configs.address_map()};
    for (const auto& event : config.events())
      observatory.meeting_by_seed[event.seed()] = AddressMap::meeting(Address(event.address()));
    LocalAgents local_agents(config, spied);
    run_in_process(config, local_agents);

    Utility before = 0;
    for (const auto& [round, kept] : observatory.kept_by_round) {
      ASSERT_THAT(find_violations(instance, kept), testing::IsEmpty()) << "round " << round;
      const Utility score = score_of(problem_of(instance), kept).total();
      ASSERT_GE(score, before) << "round " << round;
      improvements += std::exchange(before, score) < score ? 1 : 0;
    }
  }
  EXPECT_GT(improvements, 0U);
}

}  // namespace
}  // namespace almanac::test
