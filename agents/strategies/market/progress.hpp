#pragma once

#include "agents/strategies/market/market.hpp"
#include "agents/strategies/market/phase_schedule.hpp"

namespace almanac::market {

// Where a run stands, in sums over its events. Either kind of conductor keeps these, and steers the phases by them.
struct Progress {
  // Counts in a meeting that has no place. `surplus` is its best utility less the last prices.
  void leave_out(const ConductorBrief::Entrant& entrant, Utility surplus) {
    forgone = saturated_sum(forgone, surplus + entrant.top_bonus);
    at_best = saturated_sum(at_best, entrant.top_bonus > 0 ? entrant.top_bonus : entrant.top_utility);
  }

  // Fills in the members of `known` that follow from these figures.
  PhaseSchedule::Situation assess(PhaseSchedule::Situation known) const;

  std::size_t events = 0;
  Standing kept;
  Utility kept_bonus = 0;
  Utility forgone = 0;  // What the meetings that are left out could add, at the last prices.
  Utility at_best = 0;  // What their places are worth. If the bound leaves no room for that, it is no use to insist.
  Utility unpriced_bound = 0;
  Utility bound_on_welfare = 0;
  std::optional<Utility> bound_on_score;
};

// The least bonus of each wave of settling but the last, ascending. `bonuses` are the events' distinct ones, ascending.
std::vector<Utility> waves_among(const std::vector<Utility>& bonuses);

// The StartRound of the next round, and of one that follows without a report; nothing once the run is over. Each phase
// is a stage, and `stage` counts them.
std::optional<proto::StartRound> next_start(PhaseSchedule& phases, const PhaseSchedule::Situation& situation,
                                            std::optional<std::uint32_t>& stage);

}  // namespace almanac::market
