#include "agents/strategies/alma/alma_totals.hpp"

#include <numbers>

#include "agents/strategies/alma/stages.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

Utility rank_of(const ConductorBrief::Entrant& entrant) { return entrant.stated_bonus + entrant.precedence; }

double sealed_loss_scale(const proto::AlmaSettings& alma, const ReadyTotals& ready) {
  const auto highest = [](const Histogram& values) { return values.floors().empty() ? 1 : values.floors().back(); };
  // The highest utility lies between that power of two and the next.
  return loss_scale(alma, static_cast<double>(highest(ready.sizes)),
                    std::numbers::sqrt2 * to_real(highest(ready.top_utilities)));
}

}  // namespace

void AlmaTallier::start_round(const proto::StartRound& start, const Invite& invite) {
  reckons_ = start.call().reckons();
  if (reckons_) return;
  if (std::exchange(stage_, start.stage()) != start.stage()) return begin_stage(start, invite);
  std::vector<std::uint32_t> awake;
  for (std::uint32_t event = 0; event < events_.size(); ++event) {
    if (!events_[event].result) awake.push_back(event);
  }
  invite(awake) = start;
}

void AlmaTallier::begin_stage(const proto::StartRound& start, const Invite& invite) {
  const proto::sealed::Call& call = start.call();
  const bool finds_claims = call.claimants() > 0 && !std::exchange(lets_in_, true);
  for (std::uint32_t event = 0; event < events_.size(); ++event) {
    EventState& state = events_[event];
    const ConductorBrief::Entrant& entrant = brief_.entrants[event];
    if (start.keep()) state.is_placed_when_kept = state.result && state.result->has_start();
    state.result.reset();
    const bool outranks = Histogram::bucket_of(rank_of(entrant)) > Histogram::bucket_of(call.least_placed());
    if (finds_claims && !state.is_placed_when_kept &&
        (entrant.is_steered() ? entrant.top_bonus > entrant.stated_bonus : outranks))
      state.attempts = 0;
    proto::StartRound& own = invite({&event, 1}) = start;
    own.clear_call();
    const std::uint64_t lot = derive_seed(start.stage(), "let in", std::to_string(brief_.addresses[event].value));
    if (is_due(event) && lot % std::max(1U, call.claimants()) == 0) {
      own.set_let_in(++*state.attempts);
    } else {
      own.set_claim_delay(claim_delay({call.bonuses().begin(), call.bonuses().end()}, entrant.stated_bonus));
    }
  }
}

// In a re-plan, another start may let it in with fewer moves.
bool AlmaTallier::is_due(std::size_t event) const {
  const EventState& state = events_[event];
  return state.attempts && *state.attempts < kAttemptsToLetIn &&
         (!state.is_placed_when_kept || brief_.entrants[event].is_steered());
}

void AlmaTallier::note(std::size_t event, const proto::EndRound& end) {
  if (end.rests()) events_[event].result = end;
}

AlmaStageTotals AlmaTallier::reckon() const {
  AlmaStageTotals totals;
  for (std::size_t event = 0; event < events_.size(); ++event) {
    const ConductorBrief::Entrant& entrant = brief_.entrants[event];
    const proto::EndRound result = events_[event].result.value_or(proto::EndRound());
    totals.welfare += result.utility();
    add_to(totals.bonus, result.bonus());
    totals.changing_first_start += result.changes_first_start() ? 1 : 0;
    totals.due += is_due(event) ? 1 : 0;
    if (result.has_start()) {
      ++totals.placed;
      totals.bonuses_placed.add(entrant.stated_bonus);
    } else if (entrant.is_steered()) {
      totals.steered_out += entrant.top_bonus > entrant.stated_bonus ? 1 : 0;
    } else {
      totals.ranks_left_out.add(rank_of(entrant));
    }
  }
  return totals;
}

Words AlmaTallier::close_round(const proto::sealed::Figures& /*people*/) {
  if (reckons_) return to_words(reckon());
  AlmaRoundTotals totals;
  for (const EventState& state : events_) {
    totals.awake += state.result ? 0 : 1;
    totals.placed += state.result && state.result->has_start() ? 1 : 0;
  }
  return to_words(totals);
}

AlmaTotalsConductor::AlmaTotalsConductor(const proto::Settings& settings, std::uint64_t /*seed*/,
                                         const ReadyTotals& ready)
    : settings_(settings), ready_(ready) {
  const std::vector<Utility> bonuses = ready.stated_bonuses.floors();
  if (ready.steered > 0) call_.mutable_bonuses()->Assign(bonuses.begin(), bonuses.end());
}

std::optional<proto::StartRound> AlmaTotalsConductor::plan_round(bool hurried) {
  if (std::exchange(reckons_, false)) {
    if (cut_short_ || !has_another_stage() || (cut_short_ = hurried)) return std::nullopt;
    ++stage_;
    rounds_in_stage_ = 0;
  }
  if (rounds_in_stage_++ == 0) return open_stage();
  const bool claims_pending =
      ready_.top_bonuses.count_above(0) > 0 && stage_ == 0 && rounds_in_stage_ <= kRoundsForClaims;
  cut_short_ = anyone_awake_ && !claims_pending && (hurried || rounds_in_stage_ > settings_.alma().max_rounds());
  reckons_ = !anyone_awake_ || cut_short_;
  proto::StartRound start;
  start.set_stage(stage_);
  if (reckons_) start.mutable_call()->set_reckons(true);
  return start;
}

proto::StartRound AlmaTotalsConductor::open_stage() {
  proto::StartRound start;
  start.set_stage(stage_);
  start.set_keep(stage_is_best_);
  start.set_scale(sealed_loss_scale(settings_.alma(), ready_));
  start.set_claims(ready_.top_bonuses.count_above(0) > 0);
  start.set_claims_delay(longest_claim_delay(call_.bonuses_size()));
  *start.mutable_call() = call_;
  return start;
}

bool AlmaTotalsConductor::has_another_stage() {
  if (stages_to_let_in_ && (rounds_letting_in_ += rounds_in_stage_) >= kMostRoundsLettingIn) return false;
  const proto::LearningSettings& learning = settings_.learning();
  if (!stages_to_let_in_ && learning.iterations() > 0) {
    learning_curve_.push_back(last_.welfare);
    steady_iterations_ = last_.changing_first_start > 0 ? 0 : steady_iterations_ + 1;
    if (learns_on(learning, learning_curve_.size(), steady_iterations_)) return true;
  }
  Utility claimants = last_.due;
  if (!stages_to_let_in_) {
    const std::vector<Utility> placed = best_->bonuses_placed.floors();
    call_.set_least_placed(placed.empty() ? kMostBonus : placed.front());
    claimants = best_->steered_out;
    add_to(claimants, best_->ranks_left_out.count_above(call_.least_placed()));
    stages_to_let_in_ = kAttemptsToLetIn * std::clamp<Utility>(claimants, 0, kMostLetIn);
  }
  call_.set_claimants(std::clamp<Utility>(claimants, 0, UINT32_MAX));
  return claimants > 0 && (*stages_to_let_in_)-- > 0;
}

void AlmaTotalsConductor::close_round(const Words& totals) {
  if (!reckons_) {
    const auto round = from_words<AlmaRoundTotals>(totals);
    anyone_awake_ = round.awake > 0;
    if (!best_) standing_.placed = round.placed;
    return;
  }
  last_ = from_words<AlmaStageTotals>(totals);
  stage_is_best_ = !best_ || last_.welfare + last_.bonus > best_->welfare + best_->bonus;
  if (!stage_is_best_) return;
  best_ = last_;
  standing_ = {0, last_.welfare, static_cast<std::uint32_t>(last_.placed)};
}

void AlmaTotalsConductor::report(proto::Result& result) const {
  result.set_cut_short(cut_short_);
  result.mutable_learning_curve()->Assign(learning_curve_.begin(), learning_curve_.end());
}

}  // namespace almanac
