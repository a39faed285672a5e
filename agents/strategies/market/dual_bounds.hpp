#pragma once

#include "agents/strategies/strategy.hpp"

namespace almanac::market {

// Adds up the events' and owners' parts of the Lagrangian dual in each round of pricing, and keeps the best bounds that
// they prove. market.hpp has the argument.
class DualBounds {
 public:
  explicit DualBounds(const ConductorBrief& brief);

  // Throws ProtocolViolation, before it changes anything, if a figure is out of range.
  void note(std::size_t event, const proto::market::Tally& tally);
  void close_round();

  Utility on_welfare() const { return on_welfare_; }
  std::optional<Utility> on_score() const { return on_score_; }
  // On welfare less discomfort, for the schedules that place exactly those events.
  std::optional<Utility> on_net(const std::function<bool(std::size_t event)>& is_placed) const;

  // The event's best utility less the last prices, at least 0.
  Utility surplus(std::size_t event) const { return std::max<Utility>(0, margins_[event]); }

 private:
  const ConductorBrief& brief_;
  std::vector<Utility> margins_;  // Each event's best utility less prices, which may be negative.
  Utility income_ = 0;            // This round's: what all owners can earn, less discomfort.
  Utility gross_income_ = 0;      // The same, if there were no discomfort.
  Utility on_welfare_ = 0;
  std::optional<Utility> on_score_;
  std::vector<std::pair<Utility, std::vector<Utility>>>
      remembered_;  // The income and margins of the best round, and of some others.
  std::uint32_t rounds_ = 0;
};

}  // namespace almanac::market
