#include "agents/strategies/market/market_conductor.hpp"

#include <array>

#include "agents/strategies/market/market.hpp"
#include "common/support/random.hpp"

namespace almanac::market {
namespace {

double typical_preference(const ConductorBrief& brief) {
  double total = 0;
  for (const ConductorBrief::Entrant& entrant : brief.entrants)
    total += static_cast<double>(entrant.top_utility) / entrant.attendees;
  return total / static_cast<double>(brief.entrants.size());
}

}  // namespace

MarketConductor::MarketConductor(const ConductorBrief& brief)
    : RoundConductor(brief),
      phases_(typical_preference(brief), brief.settings.effort(), brief.entrants.size()),
      events_(brief.entrants.size()),
      event_of_token_(all_events()) {
  Random(brief.seed).shuffle(event_of_token_);
  for (std::uint32_t token = 0; token < events_.size(); ++token) events_[event_of_token_[token]].token = token;
  // At prices of 0, each surplus is the event's best utility: that is the first bound.
  for (const ConductorBrief::Entrant& entrant : brief.entrants) bound_ = saturated_sum(bound_, entrant.top_utility);
}

void MarketConductor::plan_round() {
  const Standing kept = standing();
  Utility forgone = 0;  // What the meetings that are left out could add, at the last prices.
  for (std::size_t event = 0; event < events_.size(); ++event) {
    if (!events_[event].placed)
      forgone = saturated_sum(forgone, events_[event].surplus + brief().entrants[event].top_bonus);
  }
  const bool left_out = kept.placed < events_.size();
  const auto rules = phases_.next(
      {.active = active_,
       .left_out = left_out,
       .placing_matters = any_guests_ || kParameters.long_pressing_divisor * forgone > bound_ - kept.welfare,
       .slow_urgency = any_guests_ && only_welfare_counts_,
       .proven = only_welfare_counts_ && kept.welfare >= bound_ - bound_ / kParameters.proven_gap_divisor,
       .hurried = out_of_time()});
  if (!rules) return;
  pricing_ = rules->heat() > 0;
  active_ = false;
  dual_value_ = 0;
  if (rounds_done() == 0) {
    for (const std::uint32_t event : all_events()) {
      (*invite({&event, 1}).mutable_market() = *rules).set_token(events_[event].token);
    }
    return;
  }
  std::array<std::vector<std::uint32_t>, 2> by_keeping;
  for (std::uint32_t event = 0; event < events_.size(); ++event)
    by_keeping.at(events_[event].keeps ? 1 : 0).push_back(event);
  for (const bool keep : {false, true}) {
    proto::StartRound& start = invite(by_keeping.at(keep ? 1 : 0));
    start.set_keep(keep);
    *start.mutable_market() = *rules;
  }
}

void MarketConductor::note(std::size_t event, const proto::EndRound& end) {
  const proto::market::Tally& tally = end.market();
  demand(tally.prices() >= 0 && tally.prices() <= kMostTotal, "the prices are out of range");
  demand(tally.surplus() >= 0 && tally.surplus() <= brief().entrants[event].top_utility, "the surplus is out of range");
  for (const std::uint32_t token : tally.needs()) demand(token < events_.size(), "the token is unknown");
  dual_value_ = saturated_sum(dual_value_, tally.surplus() + tally.prices());
  active_ = active_ || tally.active();
  EventState& state = events_[event];
  if (pricing_) {
    state.surplus = tally.surplus();
    any_guests_ = any_guests_ || tally.has_guests();
  }
  state.differs = tally.differs();
  state.holds = tally.holds();
  state.held = end.utility();
  // Guests at other meetings should not cost this one its place, so a place counts for more than its utility.
  state.held_bonus =
      end.bonus() +
      (any_guests_ && state.holds ? brief().entrants[event].top_utility / kParameters.place_credit_divisor : 0);
  for (const std::uint32_t token : tally.needs()) needs_.emplace_back(event, event_of_token_[token]);
}

void MarketConductor::close_round() {
  if (pricing_) bound_ = std::min(bound_, dual_value_);
  choose_keepers();
  needs_.clear();
}

// The largest of the best sets is unique, so the order in which the needs arrived does not matter.
void MarketConductor::choose_keepers() {
  std::vector<std::uint32_t> differing;
  std::vector<std::uint32_t> position(events_.size());
  std::vector<Utility> gains;
  for (std::uint32_t event = 0; event < events_.size(); ++event) {
    events_[event].keeps = false;
    if (!events_[event].differs) continue;
    position[event] = differing.size();
    differing.push_back(event);
    const EventState& state = events_[event];
    gains.push_back(state.held + state.held_bonus - state.kept - state.kept_bonus);
  }
  if (differing.empty()) return;
  // An event that does not differ keeps what it holds, and reported holds never clash. So it is in no hold's way.
  std::erase_if(needs_, [&](const Need& need) {
    return !events_[need.first].differs || !events_[need.second].differs || need.first == need.second;
  });
  for (Need& need : needs_) need = {position[need.first], position[need.second]};
  const std::vector<bool> chosen = best_closed_set(gains, needs_);

  Standing kept = standing();
  for (std::size_t i = 0; i < differing.size(); ++i) {
    if (!chosen[i]) continue;
    EventState& state = events_[differing[i]];
    state.keeps = true;
    state.kept_bonus = state.held_bonus;
    kept.welfare += state.held - std::exchange(state.kept, state.held);
    kept.placed += static_cast<int>(state.holds) - static_cast<int>(std::exchange(state.placed, state.holds));
  }
  set_standing(kept.welfare, kept.placed);
}

void MarketConductor::report(proto::Result& result) const {
  RoundConductor::report(result);
  result.set_upper_bound(bound_);
}

}  // namespace almanac::market
