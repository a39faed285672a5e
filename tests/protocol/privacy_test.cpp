#include <gtest/gtest.h>

#include <set>

#include "agents/host/local_agents.hpp"
#include "agents/strategies/privacy.hpp"
#include "common/compile/steering.hpp"
#include "common/runtime/in_process.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/division/agent_configs.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

// All that is said in a run in which Ana, who is busy at 3, has one meeting.
class Overheard final : public MessageObserver {
 public:
  explicit Overheard(const std::string& mode, std::uint64_t seed = 1) {
    const Instance instance = instance_from(R"({"version": 1, "days": 1, "slots_per_day": 10,
      "people": [{"id": "ana", "busy": [3]}], "meetings": [{"id": "m", "length": 1, "attendees": [
        {"person": "ana", "starts": [1, 2, 3, 4, 5], "preferences": [0.31, 0.77, 0.99, 0.52, 0.13]}]}]})");
    proto::Settings settings = default_settings("alma");
    if (!mode.empty()) *settings.mutable_privacy() = parse_privacy_mode(mode);
    const proto::NodeConfig config = AgentConfigs(steered_problem_of(instance), settings, seed).config_for_all();
    LocalAgents local_agents(config);
    run_in_process(config, local_agents, {}, this);
  }

  void record(std::uint64_t /*epoch*/, std::uint64_t /*clock*/, Address /*from*/, std::span<const Address> /*to*/,
              const proto::Message& message) override {
    for (int i = 0; i < message.preferences().starts_size(); ++i)
      offers[message.preferences().starts(i)] = to_real(message.preferences().values(i));
    if (message.has_propose() && !first_proposal) first_proposal = message.propose().start();
    if (message.has_outcome()) outcome = message.outcome().start();
  }

  std::map<Slot, double> offers;
  std::optional<Slot> first_proposal;
  Slot outcome = -1;
};

const std::map<Slot, double> kTrueOffers{{1, 0.31}, {2, 0.77}, {4, 0.52}, {5, 0.13}};

bool shows_only_ranks(const Overheard& run) {
  return run.offers == std::map<Slot, double>{{1, 0.8}, {2, 1}, {4, 0.9}, {5, 0.7}};
}

bool shows_only_two(const Overheard& run) { return run.offers == std::map<Slot, double>{{2, 0.77}, {4, 0.52}}; }

bool blurs_every_value(const Overheard& run) {
  return run.offers.size() == kTrueOffers.size() && std::ranges::all_of(run.offers, [](const auto& offer) {
           return offer.second != kTrueOffers.at(offer.first) &&
                  std::abs(offer.second - kTrueOffers.at(offer.first)) < 0.25;
         });
}

bool hides_closed_starts(const Overheard& run) {
  return run.offers.size() == 10 && kTrueOffers.contains(run.outcome) &&
         std::ranges::all_of(run.offers,
                             [](const auto& offer) { return offer.second >= 0.13 && offer.second <= 0.77; });
}

TEST(Privacy, EachModeShowsInWhatAPersonSendsAndNotWhenItIsOff) {
  EXPECT_EQ(Overheard("").offers, kTrueOffers);
  for (const auto& [mode, holds] :
       {std::pair("ranking", &shows_only_ranks), std::pair("top:2", &shows_only_two),
        std::pair("noise:0.05", &blurs_every_value), std::pair("hide-busy", &hides_closed_starts)}) {
    EXPECT_TRUE(holds(Overheard(mode))) << mode;
    EXPECT_FALSE(holds(Overheard(""))) << mode;
  }
}

TEST(Privacy, RandomEventsDoNotAlwaysOpenWithTheirBest) {
  const auto openings = [](const std::string& mode) {
    std::set<Slot> starts;
    for (std::uint64_t seed = 0; seed < 60; ++seed) starts.insert(*Overheard(mode, seed).first_proposal);
    return starts;
  };
  EXPECT_EQ(openings(""), std::set<Slot>{2});
  EXPECT_EQ(openings("random:0.5"), (std::set<Slot>{1, 2, 4, 5}));
}

}  // namespace
}  // namespace almanac::test
