#include "agents/strategies/alma/alma_event.hpp"

#include "agents/strategies/alma/back_off.hpp"
#include "agents/strategies/ranking.hpp"

namespace almanac {

AlmaEvent::AlmaEvent(const EventBrief& brief)
    : RoundEvent(brief), random_(brief.seed), ranked_(rank_candidates(brief.candidates, random_)) {}

void AlmaEvent::vet(const proto::StartRound& start) const {
  demand(start.scale() >= 0, "the scale is out of range");
  demand(std::max(start.claim_delay(), start.claims_delay()) <= kLongestClaimDelay, "the delay is out of range");
}

void AlmaEvent::propose(const proto::StartRound& start, Proposals& proposals) {
  if (stage_ != start.stage()) begin_stage(start);
  name_candidate(list_.front(), monitoring_ || waits() ? proto::Propose::MONITOR : proto::Propose::ACQUIRE,
                 proposals.to(brief().addresses));
}

void AlmaEvent::begin_stage(const proto::StartRound& start) {
  if (start.keep()) {
    kept_ = acquired_;
    was_let_in_ = turn_ == 2;
  }
  acquired_.reset();
  stage_ = start.stage();
  rounds_before_stage_ = round() - 1;
  scale_ = start.scale() > 0 ? start.scale() : static_cast<double>(brief().attendees);
  monitoring_ = false;
  claims_ = start.claims();
  turn_ = 1;
  list_.assign(ranked_.begin(), ranked_.end());
  const auto first = std::ranges::find(list_, claims_ ? stake_claim(start) : first_choice());
  std::rotate(list_.begin(), first, first + 1);
  const bool has_claim = claims_ && turn_ < kNoClaim + start.claims_delay();
  // Only a pin or a re-plan justifies booking before it is known that the earlier meetings have a place.
  const bool goes_ahead = has_claim && brief().candidates[ranked_.front()].bonus != brief().terms.stated;
  defers_ = !goes_ahead && brief().follows_another();
  if (!has_claim) maybe_pick_at_random();
}

// Pinned meetings book in the first round, those being let in in the second, and those that stay from the third on.
std::uint32_t AlmaEvent::stake_claim(const proto::StartRound& start) {
  const Candidate& best = brief().candidates[ranked_.front()];
  const bool stays = best.start == brief().terms.previous && brief().terms.for_staying > 0;
  if (brief().terms.pinned) return ranked_.front();
  turn_ = 2;
  if (start.let_in() > 0) return ranked_[(start.let_in() - 1) % ranked_.size()];
  if (!stays && kept_ && was_let_in_) return *kept_;
  turn_ = stays ? 3 + start.claim_delay() : kNoClaim + start.claims_delay();
  return stays ? ranked_.front() : first_choice();
}

void AlmaEvent::decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) {
  if (waits()) {
    defers_ = defers_ && awaits_earlier();
    return;
  }
  if (status == proto::Collision::FREE) {
    if (!std::exchange(monitoring_, false)) acquired_ = list_.front();
  } else if (status == proto::Collision::TAKEN || monitoring_ || backs_off()) {
    decision.set_verdict(proto::Decision::BACK_OFF);
    if (status == proto::Collision::CONTESTED && !monitoring_ && brief().settings.alma().monitor_same()) {
      monitoring_ = true;
    } else {
      move_on(status == proto::Collision::TAKEN || !brief().settings.alma().revisit());
    }
  }
  if (!acquired_ && !list_.empty()) return;
  rest(acquired_, decision, end);
  learn(acquired_, end);
}

double AlmaEvent::loss(std::uint32_t /*candidate*/) const { return mean_drop(list_, 0); }

bool AlmaEvent::backs_off() {
  const double at_random = brief().settings.privacy().random();
  if (at_random > 0 && random_.chance(at_random)) return random_.chance(0.5);
  // A claim can put a poor start before better ones, and two events that gain by giving way would do so for ever.
  const double lost = claims_ ? std::max(0.0, loss(list_.front())) : loss(list_.front());
  return random_.chance(back_off_probability(brief().settings.alma(), lost / scale_, round() - rounds_before_stage_));
}

void AlmaEvent::move_on(bool for_good) {
  if (!for_good) list_.push_back(list_.front());
  list_.pop_front();
  monitoring_ = brief().settings.alma().monitor_next();
  maybe_pick_at_random();
}

void AlmaEvent::maybe_pick_at_random() {
  const double at_random = brief().settings.privacy().random();
  if (at_random == 0 || list_.empty() || !random_.chance(at_random)) return;
  const auto picked = list_.begin() + static_cast<std::ptrdiff_t>(random_.below(list_.size()));
  std::rotate(list_.begin(), picked, picked + 1);
}

std::optional<Choice> AlmaEvent::conclude(const proto::Finish& finish) {
  const std::optional<std::size_t> chosen = finish.keep() ? acquired_ : kept_;
  return chosen ? std::optional(Choice{*chosen}) : std::nullopt;
}

}  // namespace almanac
