#pragma once

#include "agents/strategies/market/move_chooser.hpp"

namespace almanac::market {

// An event has a hold, which others can take from it, and a kept start, which changes only when the synchronizer says.
class MarketEvent final : public RoundEvent {
 public:
  explicit MarketEvent(const EventBrief& brief);

  std::optional<Choice> conclude(const proto::Finish& finish) override;

 private:
  void vet(const proto::StartRound& start) const override;
  void propose(const proto::StartRound& start, Proposals& proposals) override;
  void observe(std::size_t party, const proto::Collision& collision) override;
  void decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) override;

  void state_position(const proto::StartRound& start, Proposals& proposals);
  void take_refusal(std::size_t party);
  void tally(proto::EndRound& end);

  bool lost_hold_ = false;
  bool active_ = false;
  CandidateTable table_;
  ConflictTable conflicts_;
  MoveChooser chooser_;
  std::unique_ptr<EventPricing> pricing_rounds_;  // Until trading begins.
  std::optional<Hold> held_;
  std::optional<Hold> standing_;  // The hold that stood when the last round began.
  std::optional<Hold> kept_;
  std::optional<MoveChooser::Want> want_;
  std::vector<std::uint32_t> needs_;
};

}  // namespace almanac::market
