#include "agents/strategies/market/market_conductor.hpp"

#include <array>

#include "agents/strategies/market/market.hpp"
#include "common/support/random.hpp"

namespace almanac::market {
namespace {

// The least bonus of each wave of settling but the last, ascending.
std::vector<Utility> waves_of(const ConductorBrief& brief) {
  if (std::ranges::none_of(brief.entrants, &ConductorBrief::Entrant::stated_bonus)) return {};
  std::set<Utility> distinct;
  for (const ConductorBrief::Entrant& entrant : brief.entrants) distinct.insert(entrant.top_bonus);
  const std::vector bonuses(distinct.begin(), distinct.end());
  const std::size_t waves = std::min(kParameters.waves, bonuses.size());
  std::vector<Utility> least;
  for (std::size_t wave = 1; wave < waves; ++wave) least.push_back(bonuses[wave * bonuses.size() / waves]);
  return least;
}

double typical_preference(const ConductorBrief& brief) {
  double total = 0;
  for (const ConductorBrief::Entrant& entrant : brief.entrants)
    total += static_cast<double>(entrant.top_utility) / entrant.attendees;
  return total / static_cast<double>(brief.entrants.size());
}

}  // namespace

MarketConductor::MarketConductor(const ConductorBrief& brief)
    : RoundConductor(brief),
      phases_(typical_preference(brief), brief.settings.effort(), brief.entrants.size(), waves_of(brief)),
      events_(brief.entrants.size()),
      event_of_token_(all_events()),
      bounds_(brief) {
  Random(brief.seed).shuffle(event_of_token_);
  for (std::uint32_t token = 0; token < events_.size(); ++token) events_[event_of_token_[token]].token = token;
}

PhaseSchedule::Situation MarketConductor::assess() {
  const Standing kept = standing();
  Utility forgone = 0;  // What the meetings that are left out could add, at the last prices.
  Utility at_best = 0;  // What their places are worth. If the bound leaves no room for that, it is no use to insist.
  for (std::size_t event = 0; event < events_.size(); ++event) {
    if (events_[event].placed) continue;
    const ConductorBrief::Entrant& entrant = brief().entrants[event];
    forgone = saturated_sum(forgone, bounds_.surplus(event) + entrant.top_bonus);
    at_best = saturated_sum(at_best, entrant.top_bonus > 0 ? entrant.top_bonus : entrant.top_utility);
  }
  double churn = 0;
  for (const EventState& state : events_)
    churn += state.differs && !state.keeps ? static_cast<int>(state.placed) - static_cast<int>(state.holds) : 0;
  const bool left_out = kept.placed < events_.size();
  const Utility bound =
      has_priorities_ && !is_steered_ ? bounds_.on_score().value_or(kMostTotal) - kept_bonus_ : bounds_.on_welfare();
  const double distance = to_real(bound - kept.welfare);
  return {
      .active = active_,
      .all_rest = std::ranges::all_of(events_, &EventState::rests),
      .hurried = out_of_time(),
      .left_out = left_out,
      .placing_matters = left_out && (any_guests_ || to_real(forgone) > kParameters.share_for_long_pressing * distance),
      .all_may_fit =
          left_out && bound - kept.welfare >= at_best && to_real(forgone) > kParameters.share_for_insisting * distance,
      .has_days = any_days_,
      .has_guests = any_guests_,
      .has_orders = has_orders_,
      .has_priorities = has_priorities_,
      .is_steered = is_steered_,
      .fall_of_bound = 1 - to_real(bounds_.on_welfare()) / to_real(unpriced_bound_),
      .gap = is_steered_ || any_days_ || kept.welfare == 0 ? 1 : distance / to_real(kept.welfare),
      .size = static_cast<double>(size_),
      .churn = churn / static_cast<double>(events_.size()),
      .placed = kept.placed};
}

void MarketConductor::plan_round() {
  const PhaseSchedule::Situation situation = assess();
  const std::optional<proto::market::Rules> rules = phases_.next(situation);
  if (!rules) return;
  proto::StartRound start;
  *start.mutable_market() = *rules;
  start.set_stage(rules->restore() && rounds_done() > 0 ? ++phase_ : phase_);
  if (const std::optional<proto::market::Rules> then = phases_.next_unreported(situation)) {
    *start.mutable_then() = *then;
    run_ahead();
  }
  pricing_ = rules->heat() > 0;
  active_ = false;
  if (rounds_done() == 0) {
    for (const std::uint32_t event : all_events()) {
      (invite({&event, 1}) = start).mutable_market()->set_token(events_[event].token);
    }
    return;
  }
  std::array<std::vector<std::uint32_t>, 2> by_keeping;
  for (std::uint32_t event = 0; event < events_.size(); ++event) {
    if (!events_[event].rests || rules->restore()) by_keeping.at(events_[event].keeps ? 1 : 0).push_back(event);
  }
  for (const bool keep : {false, true}) (invite(by_keeping.at(keep ? 1 : 0)) = start).set_keep(keep);
}

void MarketConductor::note(std::size_t event, const proto::EndRound& end) {
  const proto::market::Tally& tally = end.market();
  for (const std::uint32_t token : tally.needs()) demand(token < events_.size(), "the token is unknown");
  for (const proto::market::Tie& tie : tally.ties())
    demand(tie.token() < events_.size() && is_sound(tie), "a tie is out of range");
  demand(is_believable_cost(tally.keeping_cost()), "the cost of keeping is out of range");
  if (pricing_) bounds_.note(event, tally);
  active_ = active_ || tally.active();
  size_ += std::uint64_t{tally.choices()} * brief().entrants[event].attendees;
  EventState& state = events_[event];
  if (pricing_) {
    any_days_ = any_days_ || tally.has_days();
    any_guests_ = any_guests_ || tally.has_guests();
  }
  state.rests = end.rests();
  state.differs = tally.differs() && !state.rests;
  state.holds = tally.holds();
  state.held = end.utility();
  state.held_bonus = end.bonus();
  state.keeping_cost = tally.keeping_cost();
  state.must_wait = tally.must_wait();
  for (const proto::market::Tie& tie : tally.ties())
    ties_.push_back({{event, event_of_token_[tie.token()]}, tie.penalty()});
  for (const std::uint32_t token : tally.needs()) needs_.emplace_back(event, event_of_token_[token]);
}

void MarketConductor::close_round() {
  if (pricing_) bounds_.close_round();
  choose_keepers();
  needs_.clear();
  ties_.clear();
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
    gains.push_back(state.held + state.held_bonus - state.kept - state.kept_bonus - state.keeping_cost);
  }
  if (differing.empty()) return;
  // One that rests may have lost its hold as it fell silent, but its kept start stays.
  for (const auto& [event, needed] : needs_) events_[event].must_wait |= events_[needed].rests;
  // An event that does not differ keeps what it holds, and reported holds never clash. So it is in no hold's way.
  std::erase_if(needs_, [&](const Need& need) {
    return !events_[need.first].differs || !events_[need.second].differs || need.first == need.second;
  });
  for (Need& need : needs_) need = {position[need.first], position[need.second]};
  // One more member, which is never chosen, stands for all events that cannot switch.
  const auto never = static_cast<std::uint32_t>(gains.size());
  gains.push_back(-kMostBonusInAll + 1);
  for (std::uint32_t member = 0; member < never; ++member) {
    if (events_[differing[member]].must_wait) needs_.emplace_back(member, never);
  }
  std::erase_if(ties_, [&](const SoftNeed& tie) {
    return !events_[tie.members.first].differs || tie.members.first == tie.members.second;
  });
  for (SoftNeed& tie : ties_) {
    tie.members = {position[tie.members.first],
                   events_[tie.members.second].differs ? position[tie.members.second] : never};
    if (tie.penalty == 0) needs_.push_back(tie.members);
  }
  const std::vector<bool> chosen = best_closed_set(gains, needs_, ties_);

  Standing kept = standing();
  for (std::size_t i = 0; i < differing.size(); ++i) {
    if (!chosen[i]) continue;
    EventState& state = events_[differing[i]];
    state.keeps = true;
    kept_bonus_ += state.held_bonus - std::exchange(state.kept_bonus, state.held_bonus);
    kept.welfare += state.held - std::exchange(state.kept, state.held);
    kept.placed += static_cast<int>(state.holds) - static_cast<int>(std::exchange(state.placed, state.holds));
  }
  set_standing(kept.welfare, kept.placed);
}

void MarketConductor::report(proto::Result& result) const {
  RoundConductor::report(result);
  result.set_upper_bound(bounds_.on_welfare());
  const bool is_welfare = !any_days_ && !has_priorities_;
  if (const auto bound = is_welfare ? bounds_.on_welfare() : bounds_.on_score()) result.set_score_bound(*bound);
  if (const auto bound =
          is_welfare ? bounds_.on_welfare() : bounds_.on_net([&](std::size_t event) { return events_[event].placed; }))
    result.set_net_bound(*bound);
}

}  // namespace almanac::market
