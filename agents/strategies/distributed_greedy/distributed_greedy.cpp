#include "agents/strategies/distributed_greedy/distributed_greedy.hpp"

#include "agents/strategies/ranking.hpp"
#include "agents/strategies/rounds/booking_owner.hpp"
#include "agents/strategies/rounds/round_conductor.hpp"
#include "agents/strategies/rounds/round_event.hpp"

namespace almanac {
namespace {

class TurnTakingEvent final : public RoundEvent {
 public:
  explicit TurnTakingEvent(const EventBrief& brief) : RoundEvent(brief), order_(order_of_trying(brief)) {}

  std::optional<Choice> conclude(const proto::Finish& /*finish*/) override {
    return acquired_ ? std::optional(Choice{*acquired_}) : std::nullopt;
  }

 private:
  void vet(const proto::StartRound& start) const override { demand(start.stage() == 0, "there is only one stage"); }

  void propose(const proto::StartRound& /*start*/, Proposals& proposals) override {
    name_candidate(order_[tried_], proto::Propose::ACQUIRE, proposals.to(brief().addresses));
  }

  void decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) override {
    if (status == proto::Collision::FREE) acquired_ = order_[tried_];
    decision.set_verdict(proto::Decision::BACK_OFF);
    if (acquired_ || ++tried_ == order_.size()) rest(acquired_, decision, end);
  }

  std::vector<std::uint32_t> order_;
  std::size_t tried_ = 0;
  std::optional<std::size_t> acquired_;
};

class TurnConductor final : public RoundConductor {
 public:
  explicit TurnConductor(const ConductorBrief& brief) : RoundConductor(brief), queue_(all_events()) {
    Random(brief.seed).shuffle(queue_);
    std::ranges::stable_sort(queue_, {}, [&](std::uint32_t event) {
      return brief.entrants[event].top_bonus + brief.entrants[event].precedence;
    });
  }

 private:
  void plan_round() override {
    if (queue_.empty()) return;
    const ConductorBrief::Entrant& next = brief().entrants[queue_.back()];
    // However short the time, a meeting that is pinned or had a place gets its turn.
    if (next.top_bonus > next.stated_bonus || !out_of_time()) invite({&queue_.back(), 1}).set_alone(true);
  }

  void note(std::size_t /*event*/, const proto::EndRound& end) override {
    if (!end.rests()) return;
    queue_.pop_back();
    set_standing(standing().welfare + end.utility(), standing().placed + (end.has_start() ? 1 : 0));
  }

  std::vector<std::uint32_t> queue_;
};

}  // namespace

Strategy distributed_greedy_strategy() {
  return {"distributed-greedy", &make_side<EventSide, TurnTakingEvent>, &make_side<OwnerSide, BookingOwner>,
          &make_side<Conductor, TurnConductor>};
}

}  // namespace almanac
