#include "agents/strategies/market/dual_bounds.hpp"

#include "agents/strategies/market/market.hpp"

namespace almanac::market {

// At prices of 0, each surplus is the event's best utility: that is the first bound.
DualBounds::DualBounds(const ConductorBrief& brief) : brief_(brief), margins_(brief.entrants.size()) {
  for (const ConductorBrief::Entrant& entrant : brief.entrants)
    on_welfare_ = saturated_sum(on_welfare_, entrant.top_utility);
}

void DualBounds::note(std::size_t event, const proto::market::Tally& tally) {
  for (const Utility figure :
       {tally.prices(), tally.day_income(), tally.day_prices(), tally.surplus(), tally.shortfall()})
    demand(figure >= 0 && figure <= kMostTotal, "the prices are out of range");
  margins_[event] = tally.surplus() - tally.shortfall();
  income_ = saturated_sum(income_, tally.prices() + tally.day_income());
  gross_income_ = saturated_sum(gross_income_, tally.prices() + tally.day_prices());
}

void DualBounds::close_round() {
  Utility welfare = std::exchange(gross_income_, 0);
  Utility net = income_;
  Utility bonuses = 0;
  for (std::size_t event = 0; event < margins_.size(); ++event) {
    const Utility bonus = brief_.entrants[event].stated_bonus;
    welfare = saturated_sum(welfare, surplus(event));
    if (margins_[event] + bonus <= 0) continue;
    net = clamped_sum(net, margins_[event]);
    bonuses += bonus;
  }
  on_welfare_ = std::min(on_welfare_, welfare);
  // The prices of an overfull week rise without end, and then earlier ones say more of the meetings that are placed.
  constexpr std::uint32_t kRememberedEvery = 10;
  if (remembered_.empty()) remembered_.emplace_back();
  if (rounds_++ % kRememberedEvery == 0) remembered_.emplace_back(income_, margins_);
  if (!on_score_ || net + bonuses < *on_score_) {
    on_score_ = net + bonuses;
    remembered_.front() = {income_, margins_};
  }
  income_ = 0;
}

std::optional<Utility> DualBounds::on_net(const std::function<bool(std::size_t)>& is_placed) const {
  std::optional<Utility> least;
  for (auto [bound, margins] : remembered_) {
    for (std::size_t event = 0; event < margins.size(); ++event)
      bound = clamped_sum(bound, is_placed(event) ? margins[event] : 0);
    least = std::min(bound, least.value_or(bound));
  }
  return least;
}

}  // namespace almanac::market
