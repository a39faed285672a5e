#include "agents/strategies/dsa/dsa_event.hpp"

#include "agents/strategies/dsa/dsa.hpp"
#include "agents/strategies/ranking.hpp"

namespace almanac {

DsaEvent::DsaEvent(const EventBrief& brief) : RoundEvent(brief), random_(brief.seed) {
  std::ranges::copy(rank_candidates(brief.candidates, random_), std::back_inserter(open_));
  present_ = open_.front();
}

void DsaEvent::vet(const proto::StartRound& start) const {
  demand(start.stage() <= kDsaBooking && !start.has_then(), "there is no such stage");
}

void DsaEvent::propose(const proto::StartRound& start, Proposals& proposals) {
  if (start.keep()) kept_ = reported_;
  rivals_.clear();
  proto::Propose& proposal = proposals.to(brief().addresses);
  if (start.stage() == kDsaSearch) return propose_present(proposal);
  if (!first_turn_) begin_booking(start.claims());
  name_candidate(open_.front(), waits() ? proto::Propose::MONITOR : proto::Propose::ACQUIRE, proposal);
}

void DsaEvent::propose_present(proto::Propose& proposal) {
  if (!present_) return;
  const Candidate& candidate = brief().candidates[*present_];
  name_candidate(*present_, proto::Propose::MONITOR, proposal);
  proposal.mutable_value()->set_worth(candidate.promise());
  // In a re-plan, a meeting that stays is not to be pushed aside for less than it would lose.
  const double share = candidate.start == brief().terms.previous ? 1 : brief().settings.dsa().penalty();
  proposal.mutable_value()->set_penalty(static_cast<Utility>(share * static_cast<double>(candidate.promise())));
}

void DsaEvent::observe(std::size_t party, const proto::Collision& collision) {
  const int room = brief().parties[party].role == Role::room ? static_cast<int>(party) : kNoRoom;
  const auto bounded = [](Utility figure) { return std::clamp<Utility>(figure, 0, 2 * kMostBonus); };
  for (const proto::dsa::Rivals::Rival& rival : collision.rivals().rivals())
    rivals_.push_back({room, rival.event(), rival.first(), rival.last(), bounded(rival.value().worth()),
                       bounded(rival.value().penalty())});
}

void DsaEvent::decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) {
  first_turn_ ? book(status, decision, end) : take_step(status, end);
}

// A meeting that shares several attendees with this one counts once.
void DsaEvent::merge_rivals() {
  std::ranges::sort(rivals_);
  std::vector<Rival> merged;
  for (const Rival& rival : rivals_) {
    if (merged.empty() || merged.back().event != rival.event || merged.back().room != rival.room)
      merged.push_back(rival);
    merged.back().last = std::max(merged.back().last, rival.last);
  }
  rivals_ = std::move(merged);
}

// Nothing if a meeting of at least as much worth clashes with it.
std::optional<Utility> DsaEvent::penalty_at(const Candidate& candidate) const {
  Utility penalty = 0;
  for (const Rival& rival : rivals_) {
    if (candidate.start < rival.first || candidate.start > rival.last ||
        (rival.room != kNoRoom && rival.room != candidate.room))
      continue;

    if (rival.worth >= candidate.promise()) return std::nullopt;
    penalty = std::min(penalty + rival.penalty, candidate.promise());
  }
  return penalty;
}

void DsaEvent::take_step(proto::Collision::Status status, proto::EndRound& end) {
  merge_rivals();
  if (present_ && status == proto::Collision::TAKEN && open_.size() > 1) std::erase(open_, *present_);
  if (status == proto::Collision::TAKEN) present_.reset();

  reported_ = present_ && penalty_at(brief().candidates[*present_]) ? present_ : std::nullopt;

  if (reported_) {
    const Candidate& candidate = brief().candidates[*reported_];
    end.set_start(candidate.start);
    end.set_utility(candidate.utility);
    end.set_bonus(candidate.bonus);
  }
  const auto value_of = [&](std::uint32_t candidate) {
    const std::optional<Utility> penalty = penalty_at(brief().candidates[candidate]);
    return penalty ? brief().candidates[candidate].promise() - *penalty : -1;
  };
  std::optional<std::uint32_t> best = present_;
  Utility best_value = present_ ? value_of(*present_) : 0;
  if (best_value < 0) {
    best.reset();
    best_value = 0;
  }
  for (const std::uint32_t candidate : open_) {
    if (brief().candidates[candidate].promise() <= best_value) break;
    if (const Utility value = value_of(candidate); value > best_value) {
      best = candidate;
      best_value = value;
    }
  }
  end.set_can_improve(best != present_);
  if (best != present_ && random_.chance(brief().settings.dsa().probability())) present_ = best;
}

// Pinned meetings book first, then those that stay in a re-plan, those that have a start from the search, and the rest.
// `has_claims` if there are any of the first two kinds.
void DsaEvent::begin_booking(bool has_claims) {
  const bool stays = brief().candidates[open_.front()].start == brief().terms.previous && brief().terms.for_staying > 0;
  if (const auto first = std::ranges::find(open_, kept_); first != open_.end() && !stays)
    std::rotate(open_.begin(), first, first + 1);
  const std::uint32_t after_claims = has_claims ? 2 : 1;
  first_turn_ = round() + (brief().terms.pinned ? 0 : stays ? 1 : after_claims + (kept_ ? 0 : 1));
  // Only a claim justifies booking before it is known that the earlier meetings have a place.
  defers_ = brief().follows_another() && !stays && !brief().terms.pinned;
}

bool DsaEvent::waits() const { return defers_ || yields_ || round() < first_turn_; }

void DsaEvent::book(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) {
  const bool waited = waits();
  defers_ = defers_ && awaits_earlier();
  if (status == proto::Collision::FREE && !waited) booked_ = open_.front();
  if (status == proto::Collision::TAKEN) open_.pop_front();
  if (status == proto::Collision::CONTESTED && !waited) yields_ = random_.chance(0.5);
  // One that has yielded stays out until the contest is over, so each round halves the rivals, however many they are.
  if (waited) yields_ = yields_ && status == proto::Collision::CONTESTED;
  if (booked_ || open_.empty()) rest(booked_, decision, end);
}

}  // namespace almanac
