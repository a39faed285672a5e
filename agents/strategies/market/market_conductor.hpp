#pragma once

#include "agents/strategies/market/closure.hpp"
#include "agents/strategies/market/phase_schedule.hpp"
#include "agents/strategies/rounds/round_conductor.hpp"

namespace almanac::market {

// Sets each round's rules, adds up the bound, and chooses which events keep their holds.
class MarketConductor final : public RoundConductor {
 public:
  explicit MarketConductor(const ConductorBrief& brief);

  bool keeps(std::size_t event) const override { return events_[event].keeps; }
  void report(proto::Result& result) const override;

 private:
  struct EventState {
    std::uint32_t token = 0;
    bool keeps = false;
    bool differs = false;
    bool holds = false;
    bool placed = false;
    Utility held = 0;
    Utility kept = 0;
    Utility held_bonus = 0;
    Utility kept_bonus = 0;
    Utility surplus = 0;
  };

  void plan_round() override;
  void note(std::size_t event, const proto::EndRound& end) override;
  void close_round() override;
  void keep_the_best();

  PhaseSchedule phases_;
  std::vector<EventState> events_;
  std::vector<std::uint32_t> event_of_token_;
  std::vector<Need> needs_;
  bool only_welfare_counts_ = !has_bonuses();
  bool any_guests_ = false;
  bool pricing_ = false;
  bool active_ = false;
  Utility dual_ = 0;
  Utility bound_ = 0;
};

}  // namespace almanac::market
