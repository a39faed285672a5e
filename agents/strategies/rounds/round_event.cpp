#include "agents/strategies/rounds/round_event.hpp"

#include <algorithm>

namespace almanac {

void RoundEvent::hear_synchronizer(const proto::Message& message, Outbox& out) {
  const proto::StartRound& start = message.start_round();
  demand(message.has_start_round() && unanswered_ == 0 && message.round() > round_, "it is out of turn");
  demand(start.stage() >= stage_ && start.stage() != resting_stage_, "that stage is over");
  vet(start);
  round_ = message.round();
  stage_ = start.stage();
  unanswered_ = brief_.addresses.size();
  worst_ = proto::Collision::FREE;
  hears_of_waiting_ = false;
  alone_ = start.alone();
  Proposals proposals(start, round_, out);
  propose(start, proposals);
  room_ = proposals.latest().room();
  owes_decision_ = proposals.latest().intent() != proto::Propose::NOTHING;
}

void RoundEvent::hear_party(std::size_t party, const proto::Message& message, Outbox& out) {
  demand(message.has_collision() && message.round() == round_ && answered_in_[party] != round_, "it is out of turn");
  const proto::Collision& collision = message.collision();
  demand(proto::Collision::Status_IsValid(collision.status()), "the status is unknown");
  observe(party, collision);
  answered_in_[party] = round_;
  hears_of_waiting_ = hears_of_waiting_ || collision.awaits_earlier();
  if (collision.status() > worst_ &&
      (is_always_needed(brief_.parties[party].role) || brief_.addresses[party].value == room_)) {
    worst_ = collision.status();
  }
  if (--unanswered_ > 0) return;
  awaits_earlier_ = hears_of_waiting_;

  proto::Message& word =
      out.send(owes_decision_ ? brief_.addresses : std::span<const Address>(), round_, Haste::with_next);
  proto::Decision& decision = *word.mutable_decision();
  decide(worst_, decision, *out.send(kSynchronizer, round_).mutable_end_round());
  if (decision.rests()) resting_stage_ = stage_;
  if (owes_decision_ && (decision.rests() || alone_)) out.hasten(word);
}

void RoundEvent::name_candidate(std::size_t candidate, proto::Propose::Intent intent, proto::Propose& proposal) const {
  proposal.set_intent(intent);
  proposal.set_start(brief_.candidates[candidate].start);
  proposal.set_room(brief_.room_address(brief_.candidates[candidate]));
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
