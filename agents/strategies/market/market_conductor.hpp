#pragma once

#include "agents/strategies/market/closure.hpp"
#include "agents/strategies/market/dual_bounds.hpp"
#include "agents/strategies/market/phase_schedule.hpp"
#include "agents/strategies/rounds/round_conductor.hpp"

namespace almanac::market {

// The synchronizer's side. It sends each round's rules, adds the events' surpluses and the owners' prices up to the
// bound, and decides after each round which events make their hold their kept start.
//
// Invariants: `standing()` is the welfare of the kept schedule, by the events' reports. It sees each meeting's utility,
// but no start and no price of one.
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
    Utility held_bonus = 0;
    Utility kept_bonus = 0;
    Utility keeping_cost = 0;  // Its share of what keeping the holds would add to people's days.
    bool rests = false;        // Until the next phase.
    bool must_wait = false;    // It may not keep its hold in this round.
  };

  void plan_round() override;
  void note(std::size_t event, const proto::EndRound& end) override;
  void close_round() override;
  PhaseSchedule::Situation assess();
  void choose_keepers();

  PhaseSchedule phases_;
  std::vector<EventState> events_;
  std::vector<std::uint32_t> event_of_token_;
  std::vector<Need> needs_;     // This round's: the first event's hold clashes with the second's kept start.
  std::vector<SoftNeed> ties_;  // This round's, from people's days. Without a penalty, one is binding.
  DualBounds bounds_;
  Utility unpriced_bound_ = bounds_.on_welfare();
  bool has_priorities_ = std::ranges::any_of(brief().entrants, &ConductorBrief::Entrant::stated_bonus);
  bool has_orders_ = std::ranges::any_of(brief().entrants, &ConductorBrief::Entrant::precedence);
  bool is_steered_ = is_steered();
  bool any_days_ = false;
  bool any_guests_ = false;
  std::optional<std::uint32_t> stage_;
  bool pricing_ = false;  // This round is one of pricing.
  bool active_ = false;   // Some event wanted or learnt something in this round.
  Utility kept_bonus_ = 0;
  std::uint64_t size_ = 1;  // See `Situation::size`.
};

}  // namespace almanac::market
