#include <gmock/gmock.h>

#include "launcher/engine/catalogue.hpp"
#include "launcher/research/experiments/design.hpp"
#include "launcher/research/experiments/price_inflater.hpp"
#include "launcher/research/experiments/yardsticks.hpp"

namespace almanac {
namespace {

// Means of 2, 4 and 6 have a standard error of 2 / sqrt(3), and Student's t for two degrees of freedom is 4.303.
TEST(Chart, TakesItsIntervalOverInstancesAndNotOverRuns) {
  Chart chart("name", "title", {"x", "y"});
  for (const double y : {1, 2, 3, 2}) chart.add({"panel", "line", 7, "first", y});
  chart.add({"panel", "line", 7, "second", 4});
  chart.add({"panel", "line", 7, "third", 6});
  EXPECT_THAT(chart.csv(), testing::EndsWith("\n\"panel\",line,7,4,1.15,6,4.97,3\n"));
}

TEST(BestKnown, IsTheBestRunAndTheLowestBoundOfTheSameInstance) {
  const std::vector<Workload> weeks = workloads_of({}, {10, 10});
  const std::vector<Observation> runs{{{weeks[0]}, {.welfare = 6, .bound = 12}},
                                      {{weeks[0]}, {.welfare = 8}},
                                      {{weeks[0]}, {.welfare = 7, .bound = 10}},
                                      {{weeks[1]}, {.welfare = 99, .bound = 99}}};
  const BestKnown best(runs);
  EXPECT_EQ(best.share(runs[0]), 0.75);
  EXPECT_EQ(best.share_of_bound(weeks[0]), 1.25);
}

TEST(Experiments, TuneOnOtherInstancesThanTheyJudgeOn) {
  std::set<std::string> keys;
  for (const std::uint64_t seed : {1, 2}) {
    for (const InstanceSet set : {InstanceSet::judging, InstanceSet::tuning}) {
      for (const Workload& workload : workloads_of({.seed = seed, .instances = 1000}, {10, 10}, set))
        keys.insert(workload.key());
    }
  }
  EXPECT_EQ(keys.size(), 4000);
}

TEST(Lies, ChangeOnlyWhatTheLiarSays) {
  const std::vector<Offer> offers{{0, to_preference(0.2)}, {1, to_preference(0.9)}, {2, to_preference(0.7)}};
  Instance truth;
  truth.meetings.emplace_back().attendees = {{PersonId(0), false, offers}, {PersonId(1), false, offers}};
  const auto told = [&](Lie::Kind kind, int person) {
    return as_told(truth, kind, std::array{PersonId(0)}).meetings.front().attendees[person].offers;
  };
  EXPECT_EQ(told(Lie::Kind::hide, 0), (std::vector{offers[1], offers[2]}));
  EXPECT_EQ(told(Lie::Kind::exaggerate, 0),
            (std::vector<Offer>{{0, to_preference(0.001)}, {1, kFullPreference}, {2, kFullPreference}}));
  EXPECT_EQ(told(Lie::Kind::hide, 1), offers);
  EXPECT_EQ(told(Lie::Kind::inflate, 0), offers);
}

// Its prices are all 0, so it gives all its events one answer that states none.
class UncontestedOwner final : public Agent {
 public:
  void start(Outbox& /*out*/) override {}
  bool finished() const override { return false; }
  void receive(Address from, const proto::Message& message, Outbox& out) override {
    askers_.push_back(from);
    if (askers_.size() == 2) out.send(std::exchange(askers_, {}), message.round()).mutable_collision();
  }

 private:
  std::vector<Address> askers_;
};

TEST(Lies, AnInflaterMarksUpPricesThatAreAllZero) {
  const Instance instance =
      test::instance_from(R"({"version": 1, "days": 1, "slots_per_day": 4, "people": [{"id": "Ana"}],
    "meetings": [{"id": "a", "length": 1, "attendees": [{"person": "Ana", "starts": [0, 1], "preferences": [1, 0.5]}]},
                 {"id": "b", "length": 1, "attendees": [{"person": "Ana", "starts": [2, 3], "preferences": [0.8, 1]}]}]})");
  UncontestedOwner honest;
  PriceInflater liar(honest, instance, PersonId(0));
  Outbox out;
  for (const MeetingId id : instance.meetings.ids()) {
    proto::Message message;
    for (const Offer& offer : instance.meetings[id].attendees.front().offers)
      message.mutable_propose()->mutable_demand()->add_starts(offer.start);
    liar.receive(AddressMap::address(id), message, out);
  }
  std::vector<std::vector<Utility>> prices;
  for (const Outbox::Post& post : out.posts()) {
    const auto& starts = post.message->collision().prices().starts();
    prices.emplace_back(starts.begin(), starts.end());
  }
  EXPECT_EQ(prices, (std::vector<std::vector<Utility>>{{0, to_utility(2.5)}, {to_utility(1), 0}}));
}

TEST(Lies, AreJudgedByTruePreferencesAndEachHasAnEffect) {
  const Instance office = generate_instance({.people = 12, .meetings = 30});
  const RunRequest request{.settings = default_settings("market"), .hosting = {.in_process = true}};
  const Measurement honest = measure(office, request, {});
  EXPECT_EQ(measure_with_liars(office, request, {Lie::Kind::truth, 3}, {}).welfare, honest.welfare);
  for (const Lie::Kind kind : {Lie::Kind::exaggerate, Lie::Kind::hide, Lie::Kind::inflate}) {
    const Measurement run = measure_with_liars(office, request, {kind, 12}, {});
    EXPECT_NE(run.welfare, honest.welfare) << name_of(kind);
    EXPECT_LE(run.welfare, honest.bound) << name_of(kind);
    EXPECT_NEAR(run.liars_welfare, run.welfare, 1e-6) << name_of(kind);
  }
}

}  // namespace
}  // namespace almanac
