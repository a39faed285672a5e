#pragma once

#include "agents/strategies/market/closure.hpp"
#include "agents/strategies/market/phase_schedule.hpp"
#include "agents/strategies/rounds/round_conductor.hpp"

namespace almanac::market {

// The synchronizer's side. It sends each round's rules, adds the events' surpluses and the owners' prices up to the
// bound, and decides after each round which events make their hold their kept start.
//
// Invariants: `standing()` is the welfare of the kept schedule, by the events' reports. `bound_` is the least value of
// the Lagrangian dual so far. It sees each meeting's utility, but no start and no price of one.
class MarketConductor final : public RoundConductor {
 public:
  explicit MarketConductor(const ConductorBrief& brief);

  bool keeps(std::size_t event) const override { return events_[event].keeps; }
  void report(proto::Result& result) const override;

 private:
  struct EventState {
    std::uint32_t token = 0;  // The name under which other events hear of it.
    bool keeps = false;       // Its hold is to become its kept start.
    bool differs = false;     // Its hold is not its kept start.
    bool holds = false;       // It has a hold. Reported only if it differs.
    bool placed = false;      // It has a kept start.
    Utility held = 0;         // The utility of its hold.
    Utility kept = 0;         // The utility of its kept start.
    Utility held_bonus = 0;   // With the credit for a place, where there are guests.
    Utility kept_bonus = 0;
    Utility surplus = 0;  // At the last prices.
  };

  void plan_round() override;
  void note(std::size_t event, const proto::EndRound& end) override;
  void close_round() override;
  void choose_keepers();

  PhaseSchedule phases_;
  std::vector<EventState> events_;
  std::vector<std::uint32_t> event_of_token_;
  std::vector<Need> needs_;  // This round's: the first event's hold clashes with the second's kept start.
  bool only_welfare_counts_ = !has_bonuses();
  bool any_guests_ = false;
  bool pricing_ = false;    // This round is one of pricing.
  bool active_ = false;     // Some event wanted or learnt something in this round.
  Utility dual_value_ = 0;  // This round's surpluses and prices, as far as they have been reported.
  Utility bound_ = 0;
};

}  // namespace almanac::market
