// The referee watches every simulated run. Here each of its invariants meets a bug that it must catch.

#include <gmock/gmock.h>

#include "agents/strategies/registry.hpp"
#include "tests/simulator/simulated_cluster.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

struct PlantedBug {
  std::string name;
  std::string strategy;
  void (*corrupt)(proto::Message&);  // Applied to all that people and rooms say.
  std::string foul;
};

const PlantedBug* planted = nullptr;  // A strategy's sides are made through plain function pointers.

class BuggyOwner final : public OwnerSide {
 public:
  explicit BuggyOwner(const OwnerBrief& brief) : real_(find_strategy(planted->strategy)->make_owner_side(brief)) {}

  void hear(std::size_t invitation, const proto::Message& message, Outbox& out) override {
    const std::size_t before = out.posts().size();
    real_->hear(invitation, message, out);
    for (const Outbox::Post& post : std::span(out.posts()).subspan(before))
      planted->corrupt(const_cast<proto::Message&>(*post.message));
  }
  void forget(std::size_t invitation, Outbox& out) override { real_->forget(invitation, out); }

 private:
  std::unique_ptr<OwnerSide> real_;
};

void say_free(proto::Message& message) {
  if (message.has_collision()) message.mutable_collision()->clear_status();
}

void hide_drops(proto::Message& message) {
  if (message.collision().has_news()) message.mutable_collision()->mutable_news()->clear_dropped();
}

void hide_kept_starts(proto::Message& message) {
  if (message.collision().has_news()) message.mutable_collision()->mutable_news()->clear_in_the_way();
}

void accept_all(proto::Message& message) {
  if (message.has_answer()) message.mutable_answer()->set_accepted(true);
}

class Planted : public testing::TestWithParam<PlantedBug> {};

TEST_P(Planted, BugIsCaughtAtTheStepWhereItStrikes) {
  planted = &GetParam();
  Strategy buggy = *find_strategy(planted->strategy);
  buggy.make_owner_side = &make_side<OwnerSide, BuggyOwner>;
  std::vector<std::string> fouls;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Instance instance = random_instance(seed);
    SimulatedCluster cluster(instance, request_for(planted->strategy, seed), 2, &buggy);
    cluster.start({}, seed);
    cluster.run();
    fouls.insert(fouls.end(), cluster.fouls().begin(), cluster.fouls().end());
  }
  EXPECT_THAT(fouls, testing::Contains(testing::StartsWith(planted->foul)));
}

INSTANTIATE_TEST_SUITE_P(Referee, Planted,
                         testing::Values(PlantedBug{"AlmaSaysFree", "alma", say_free, "the bookings"},
                                         PlantedBug{"LearningSaysFree", "alma-learning", say_free, "the bookings"},
                                         PlantedBug{"GreedySaysFree", "distributed-greedy", say_free, "the bookings"},
                                         PlantedBug{"MarketHidesDrops", "market", hide_drops, "the holds"},
                                         PlantedBug{"MarketHidesKeptStarts", "market", hide_kept_starts,
                                                    "the kept starts"},
                                         PlantedBug{"MsracAcceptsAll", "msrac", accept_all, "the accepted requests"}),
                         [](const auto& tested) { return tested.param.name; });

}  // namespace
}  // namespace almanac::test
