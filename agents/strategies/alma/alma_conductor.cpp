#include "agents/strategies/alma/alma_conductor.hpp"

#include <algorithm>
#include <set>

#include "agents/strategies/alma/stages.hpp"

namespace almanac {
namespace {

double loss_scale_of(const ConductorBrief& brief) {
  using Entrant = ConductorBrief::Entrant;
  return loss_scale(brief.settings.alma(), std::ranges::max(brief.entrants, {}, &Entrant::attendees).attendees,
                    to_real(std::ranges::max(brief.entrants, {}, &Entrant::top_utility).top_utility));
}

}  // namespace

AlmaConductor::AlmaConductor(const ConductorBrief& brief)
    : RoundConductor(brief),
      scale_(loss_scale_of(brief)),
      awake_(all_events()),
      resting_(awake_.size()),
      claim_delays_(awake_.size()),
      placed_now_(awake_.size()) {
  if (is_steered()) set_claim_delays();
}

void AlmaConductor::set_claim_delays() {
  std::set<Utility> distinct;
  for (const ConductorBrief::Entrant& entrant : brief().entrants) distinct.insert(entrant.stated_bonus);
  const std::vector bonuses(distinct.begin(), distinct.end());
  claims_delay_ = longest_claim_delay(bonuses.size());
  for (const std::uint32_t event : all_events())
    claim_delays_[event] = claim_delay(bonuses, brief().entrants[event].stated_bonus);
}

void AlmaConductor::plan_round() {
  const bool claims_pending = claims_ && stage_ == 0 && !awake_.empty() && rounds_in_stage_ < kRoundsForClaims;
  if (!awake_.empty() && rounds_in_stage_ >= brief().settings.alma().max_rounds()) wind_up();
  if ((awake_.empty() && !has_another_stage()) || (!claims_pending && out_of_time())) return;
  const bool keep = awake_.empty() && stage_is_best();
  if (awake_.empty()) begin_stage();
  const auto start_round = [&](std::span<const std::uint32_t> events) -> proto::StartRound& {
    proto::StartRound& start = invite(events);
    start.set_stage(stage_);
    start.set_keep(keep);
    if (rounds_in_stage_ == 0) start.set_scale(scale_);
    if (rounds_in_stage_ == 0) start.set_claims(claims_);
    if (rounds_in_stage_ == 0) start.set_claims_delay(claims_delay_);
    return start;
  };
  if (rounds_in_stage_ == 0) {
    std::vector<std::vector<std::uint32_t>> by_delay(claims_delay_ + 1);
    for (const std::uint32_t event : awake_) {
      if (!to_let_in_ || event != to_let_in_->back()) by_delay[claim_delays_[event]].push_back(event);
    }
    for (std::uint32_t delay = 0; delay <= claims_delay_; ++delay) start_round(by_delay[delay]).set_claim_delay(delay);
    if (to_let_in_) start_round({&to_let_in_->back(), 1}).set_let_in(attempt_);
  } else {
    start_round(awake_);
  }
  ++rounds_in_stage_;
}

// The meetings that were left out and have a claim: a pin, a place in a re-plan, or more bonus than one that is placed.
// The last is let in first.
std::vector<std::uint32_t> AlmaConductor::worth_letting_in() const {
  const auto stated = [&](std::uint32_t event) { return brief().entrants[event].stated_bonus; };
  const auto rank = [&](std::uint32_t event) { return stated(event) + brief().entrants[event].precedence; };
  std::vector<std::uint32_t> events = all_events();
  Utility least = kMostBonus;
  for (const std::uint32_t event : events) least = placed_when_kept_[event] ? std::min(least, stated(event)) : least;
  std::erase_if(events, [&](std::uint32_t event) {
    const Utility bonus = brief().entrants[event].top_bonus;
    return placed_when_kept_[event] || bonus < stated(event) || (bonus == stated(event) && rank(event) <= least);
  });
  std::ranges::stable_sort(events, std::greater{}, rank);
  events.resize(std::min<std::size_t>(events.size(), kMostLetIn));
  std::ranges::stable_sort(events, {}, rank);
  return events;
}

bool AlmaConductor::has_another_stage() {
  if (stage_is_best()) placed_when_kept_ = placed_now_;
  if (to_let_in_ && (rounds_letting_in_ += rounds_in_stage_) >= kMostRoundsLettingIn) return false;
  if (!to_let_in_) {
    if (runs_again(welfare_, a_first_start_changes_)) return true;
    to_let_in_ = worth_letting_in();
  }
  while (!to_let_in_->empty() && !is_steered() && placed_when_kept_[to_let_in_->back()]) {
    attempt_ = 0;
    to_let_in_->pop_back();
  }
  if (to_let_in_->empty()) return false;
  if (++attempt_ > kAttemptsToLetIn) {
    attempt_ = 1;
    to_let_in_->pop_back();
  }
  return !to_let_in_->empty();
}

void AlmaConductor::begin_stage() {
  kept_score_ = std::max(kept_score_, welfare_ + bonus_);
  awake_ = all_events();
  resting_.assign(resting_.size(), false);
  ++stage_;
  welfare_ = bonus_ = 0;
  placed_ = rounds_in_stage_ = 0;
  a_first_start_changes_ = false;
}

void AlmaConductor::note(std::size_t event, const proto::EndRound& end) {
  if (!end.rests()) return;
  resting_[event] = true;
  welfare_ += end.utility();
  bonus_ = std::min(bonus_ + end.bonus(), INT64_MAX / 2);
  placed_now_[event] = end.has_start();
  placed_ += end.has_start() ? 1 : 0;
  a_first_start_changes_ = a_first_start_changes_ || end.changes_first_start();
}

void AlmaConductor::close_round() {
  std::erase_if(awake_, [&](std::uint32_t event) { return resting_[event]; });
  if (stage_is_best()) set_standing(welfare_, placed_);
}

}  // namespace almanac
