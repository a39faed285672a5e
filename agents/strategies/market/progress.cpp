#include "agents/strategies/market/progress.hpp"

namespace almanac::market {

PhaseSchedule::Situation Progress::assess(PhaseSchedule::Situation known) const {
  const Utility bound =
      known.has_priorities && !known.is_steered ? bound_on_score.value_or(kMostTotal) - kept_bonus : bound_on_welfare;
  const double distance = to_real(bound - kept.welfare);
  known.left_out = kept.placed < events;
  known.placing_matters =
      known.left_out && (known.has_guests || to_real(forgone) > kParameters.share_for_long_pressing * distance);
  known.all_may_fit = known.left_out && bound - kept.welfare >= at_best &&
                      to_real(forgone) > kParameters.share_for_insisting * distance;
  known.fall_of_bound = 1 - to_real(bound_on_welfare) / to_real(unpriced_bound);
  known.gap = known.is_steered || known.has_days || kept.welfare == 0 ? 1 : distance / to_real(kept.welfare);
  known.placed = kept.placed;
  return known;
}

std::vector<Utility> waves_among(const std::vector<Utility>& bonuses) {
  const std::size_t waves = std::min(kParameters.waves, bonuses.size());
  std::vector<Utility> least;
  for (std::size_t wave = 1; wave < waves; ++wave) least.push_back(bonuses[wave * bonuses.size() / waves]);
  return least;
}

std::optional<proto::StartRound> next_start(PhaseSchedule& phases, const PhaseSchedule::Situation& situation,
                                            std::optional<std::uint32_t>& stage) {
  const std::optional<proto::market::Rules> rules = phases.next(situation);
  if (!rules) return std::nullopt;
  stage = stage ? *stage + (rules->restore() ? 1 : 0) : 0;
  proto::StartRound start;
  *start.mutable_market() = *rules;
  start.set_stage(*stage);
  if (const std::optional<proto::market::Rules> then = phases.next_unreported(situation)) *start.mutable_then() = *then;
  return start;
}

}  // namespace almanac::market
