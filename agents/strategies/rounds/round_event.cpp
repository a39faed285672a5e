#include "agents/strategies/rounds/round_event.hpp"

#include <algorithm>

#include "common/support/lists.hpp"

namespace almanac {

void RoundEvent::hear_synchronizer(const proto::Message& message, Outbox& out) {
  const proto::StartRound& start = message.start_round();
  demand(message.has_start_round() && (unanswered_ == 0 || is_ahead_) && early_round_ == 0 && message.round() > round_,
         "it is out of turn");
  demand(start.stage() >= stage_ && start.stage() != resting_stage_, "that stage is over");
  vet(start);
  if (!is_ahead_) return begin_round(start, message.round(), out);
  early_ = start;
  early_round_ = message.round();
}

void RoundEvent::go_on(Outbox& out) {
  is_ahead_ = has_second_ && resting_stage_ != stage_;
  if (is_ahead_) return begin_round(second_, round_ + 1, out);
  if (early_round_ != 0) begin_round(early_, std::exchange(early_round_, 0), out);
}

void RoundEvent::begin_round(const proto::StartRound& start, std::uint32_t round, Outbox& out) {
  has_second_ = start.has_then();
  if (has_second_) {
    second_.set_stage(start.stage());
    *second_.mutable_market() = start.then();
  }
  if (!brief_.seats.empty() && start.stage() != stage_) {
    pools_.forget_refusals();
    if (start.keep()) kept_people_ = booked_people_;
  }
  opens_stage_ = round_ == 0 || start.stage() != stage_;
  round_ = round;
  stage_ = start.stage();

  worst_ = proto::Collision::FREE;
  hears_of_waiting_ = lost_a_chosen_ = false;
  alone_ = start.alone();
  Proposals proposals(start, round_, out);
  propose(start, proposals);
  room_ = proposals.latest().room();
  proposed_start_ = proposals.latest().start();
  proposed_people_.clear();
  for (const std::uint32_t address : proposals.latest().chosen())
    proposed_people_.push_back(first_not_below(brief_.addresses, address, &Address::value));
  owes_decision_ = proposals.latest().intent() != proto::Propose::NOTHING;
  unanswered_ = opens_stage_ ? brief_.addresses.size() : asked().size();
  if (opens_stage_ && brief_.shortlist != nullptr) proposals.to(brief_.shortlist->spare()).set_rests(true);
}

void RoundEvent::hear_party(std::size_t party, const proto::Message& message, Outbox& out) {
  demand(message.has_collision() && message.round() == round_ && answered_in_[party] != round_, "it is out of turn");
  const proto::Collision& collision = message.collision();
  demand(proto::Collision::Status_IsValid(collision.status()), "the status is unknown");
  const bool is_spare = brief_.shortlist != nullptr && brief_.shortlist->is_spare(party);
  demand(!is_spare || opens_stage_, "it is out of turn");
  if (!is_spare) observe(party, collision);
  answered_in_[party] = round_;
  hears_of_waiting_ = hears_of_waiting_ || collision.awaits_earlier();
  if (collision.status() > worst_ &&
      (is_always_needed(brief_.parties[party].role) || brief_.addresses[party].value == room_)) {
    worst_ = collision.status();
  }
  if (brief_.parties[party].role == Role::member) weigh_member(party, collision.status());
  if (--unanswered_ > 0) return;
  end_round(out);
  go_on(out);
}

void RoundEvent::weigh_member(std::size_t party, proto::Collision::Status status) {
  const bool is_replaceable = status == proto::Collision::TAKEN && !chooses_from_pools();
  if (is_replaceable) pools_.note_refusal(party, proposed_start_);
  if (!is_in(party, proposed_people_)) return;
  lost_a_chosen_ = lost_a_chosen_ || is_replaceable;
  if (!is_replaceable) worst_ = std::max(worst_, status);
}

void RoundEvent::end_round(Outbox& out) {
  awaits_earlier_ = hears_of_waiting_;

  proto::Message& word = out.send(owes_decision_ ? asked() : std::span<const Address>(), round_, Haste::with_next);
  proto::Decision& decision = *word.mutable_decision();
  proto::EndRound& end = *out.send(std::span(&kSynchronizer, is_ahead_ ? 0 : 1), round_).mutable_end_round();
  if (lost_a_chosen_ && !pools_.has_enough_at(proposed_start_)) worst_ = proto::Collision::TAKEN;
  if (!lost_a_chosen_ || worst_ == proto::Collision::TAKEN) decide(worst_, decision, end);
  if (decision.verdict() == proto::Decision::ACQUIRE) booked_people_ = proposed_people_;
  if (decision.rests() || end.rests()) resting_stage_ = stage_;
  if (owes_decision_ && (decision.rests() || alone_)) out.hasten(word);
}

void RoundEvent::name_candidate(std::size_t candidate, proto::Propose::Intent intent, proto::Propose& proposal) const {
  proposal.set_intent(intent);
  proposal.set_start(brief_.candidates[candidate].start);
  proposal.set_room(brief_.room_address(brief_.candidates[candidate]));
  if (!brief_.seats.empty() && !chooses_from_pools()) name_chosen(pools_.best_at(proposal.start()), proposal);
}

void RoundEvent::name_chosen(std::span<const std::size_t> parties, proto::Propose& proposal) const {
  for (const std::size_t party : parties) proposal.add_chosen(brief_.addresses[party].value);
}

std::vector<std::size_t> RoundEvent::chosen(const proto::Finish& finish) const {
  return finish.keep() ? booked_people_ : kept_people_.value_or(booked_people_);
}

void RoundEvent::rest(std::optional<std::size_t> acquired, proto::Decision& decision, proto::EndRound& end) const {
  decision.set_verdict(acquired ? proto::Decision::ACQUIRE : proto::Decision::ABORT);
  decision.set_rests(true);
  end.set_rests(true);
  if (!acquired) return;
  end.set_start(brief_.candidates[*acquired].start);
  end.set_bonus(brief_.candidates[*acquired].bonus);
  end.set_utility(brief_.candidates[*acquired].utility);
}

}  // namespace almanac
