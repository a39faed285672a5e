#include "agents/strategies/market/market_conductor.hpp"

#include <array>

#include "agents/strategies/market/progress.hpp"
#include "common/support/random.hpp"

namespace almanac::market {
namespace {

std::vector<Utility> waves_of(const ConductorBrief& brief) {
  if (std::ranges::none_of(brief.entrants, &ConductorBrief::Entrant::stated_bonus)) return {};
  std::set<Utility> distinct;
  for (const ConductorBrief::Entrant& entrant : brief.entrants) distinct.insert(entrant.top_bonus);
  return waves_among({distinct.begin(), distinct.end()});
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
      phases_(typical_preference(brief), brief.settings.effort(), brief.entrants.size(),
              std::ranges::count_if(brief.entrants, &ConductorBrief::Entrant::is_anchored), waves_of(brief)),
      events_(brief.entrants.size()),
      event_of_token_(all_events()),
      bounds_(brief) {
  Random(brief.seed).shuffle(event_of_token_);
  for (std::uint32_t token = 0; token < events_.size(); ++token) events_[event_of_token_[token]].token = token;
}

PhaseSchedule::Situation MarketConductor::assess() {
  Progress progress{.events = events_.size(),
                    .kept = standing(),
                    .kept_bonus = kept_bonus_,
                    .unpriced_bound = unpriced_bound_,
                    .bound_on_welfare = bounds_.on_welfare(),
                    .bound_on_score = bounds_.on_score()};
  double churn = 0;
  for (std::size_t event = 0; event < events_.size(); ++event) {
    const EventState& state = events_[event];
    if (!state.placed) progress.leave_out(brief().entrants[event], bounds_.surplus(event));
    churn += state.differs && !state.keeps ? static_cast<int>(state.placed) - static_cast<int>(state.holds) : 0;
  }
  return progress.assess({.active = active_,
                          .all_rest = std::ranges::all_of(events_, &EventState::rests),
                          .hurried = out_of_time(),
                          .has_days = any_days_,
                          .has_guests = any_guests_,
                          .has_orders = has_orders_,
                          .has_priorities = has_priorities_,
                          .is_steered = is_steered_,
                          .size = static_cast<double>(size_),
                          .churn = churn / static_cast<double>(events_.size())});
}

void MarketConductor::plan_round() {
  const std::optional<proto::StartRound> next = next_start(phases_, assess(), stage_);
  if (!next) return;
  const proto::StartRound& start = *next;
  if (start.has_then()) run_ahead();
  pricing_ = start.market().heat() > 0;
  active_ = false;
  if (rounds_done() == 0) {
    for (const std::uint32_t event : all_events()) {
      (invite({&event, 1}) = start).mutable_market()->set_token(events_[event].token);
    }
    return;
  }
  std::array<std::vector<std::uint32_t>, 2> by_keeping;
  for (std::uint32_t event = 0; event < events_.size(); ++event) {
    if (!events_[event].rests || start.market().restore()) by_keeping.at(events_[event].keeps ? 1 : 0).push_back(event);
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
