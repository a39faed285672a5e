#include "agents/strategies/ranking.hpp"
#include "agents/strategies/rounds/booking_owner.hpp"
#include "agents/strategies/rounds/round_conductor.hpp"
#include "agents/strategies/rounds/round_event.hpp"

namespace almanac {

class CoinEvent final : public RoundEvent {
 public:
  explicit CoinEvent(const EventBrief& brief)
      : RoundEvent(brief), coin_(brief.seed), order_(rank_candidates(brief.candidates, coin_)) {}

  std::optional<Choice> conclude(const proto::Finish& /*finish*/) override {
    return won_ ? std::optional(Choice{*won_}) : std::nullopt;
  }

 private:
  void vet(const proto::StartRound& start) const override { demand(start.stage() == 0, "there is one stage"); }

  void propose(const proto::StartRound& /*start*/, Proposals& proposals) override {
    name_candidate(order_[next_], proto::Propose::ACQUIRE, proposals.to(brief().addresses));
  }

  void decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) override {
    if (status == proto::Collision::FREE) {
      won_ = order_[next_];
    } else if (status == proto::Collision::TAKEN || coin_.chance(0.5)) {
      decision.set_verdict(proto::Decision::BACK_OFF);
      ++next_;
    }
    if (won_ || next_ == order_.size()) rest(won_, decision, end);
  }

  Random coin_;
  std::vector<std::uint32_t> order_;
  std::size_t next_ = 0;
  std::optional<std::size_t> won_;
};

class CoinConductor final : public RoundConductor {
 public:
  explicit CoinConductor(const ConductorBrief& brief) : RoundConductor(brief), awake_(all_events()) {}

 private:
  void plan_round() override {
    if (!awake_.empty() && !out_of_time()) invite(awake_);
  }

  void note(std::size_t event, const proto::EndRound& end) override {
    if (!end.rests()) return;
    std::erase(awake_, event);
    set_standing(standing().welfare + end.utility(), standing().placed + (end.has_start() ? 1 : 0));
  }

  std::vector<std::uint32_t> awake_;
};

Strategy coin_toss_strategy() {
  return {"coin-toss", &make_side<EventSide, CoinEvent>, &make_side<OwnerSide, BookingOwner>,
          &make_side<Conductor, CoinConductor>};
}

}  // namespace almanac
