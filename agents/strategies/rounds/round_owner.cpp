#include "agents/strategies/rounds/round_owner.hpp"

namespace almanac {

void RoundOwner::hear(std::size_t invitation, const proto::Message& message, Outbox& out) {
  if (message.has_propose()) {
    take_proposal(invitation, message);
  } else {
    take_decision(invitation, message);
  }
  answer_if_complete(out);
}

void RoundOwner::forget(std::size_t invitation, Outbox& out) {
  demand(events_[invitation].round == 0, "the set-up is over");
  --present_;
  answer_if_complete(out);
}

void RoundOwner::take_proposal(std::size_t invitation, const proto::Message& message) {
  const proto::Propose& proposal = message.propose();
  EventState& event = events_[invitation];
  const bool woken = event.turn == Turn::rest && proposal.stage() > event.stage;
  demand(event.turn == Turn::propose || woken, "it is out of turn");
  if (proposers_.empty()) {
    demand(message.round() > round_ && proposal.stage() >= stage_, "that round is over");
  } else {
    demand(message.round() == round_ && proposal.stage() == stage_, "it is not of this round");
  }
  demand(proto::Propose::Intent_IsValid(proposal.intent()), "the intent is unknown");
  const bool intends = proposal.intent() != proto::Propose::NOTHING;
  demand(!intends || brief_.calendar.holds(proposal.start(), brief_.invitations[invitation].length),
         "the start is outside the calendar");
  demand(!intends || !proposal.rests(), "it cannot rest before its decision");
  note(invitation, proposal);
  drafts_[invitation] = nullptr;

  if (proposal.stage() > stage_) resting_ = 0;
  stage_ = proposal.stage();
  round_ = message.round();
  alone_ = proposal.alone();
  event = {round_, stage_, Turn::await_answer, intends, proposal.rests()};
  proposers_.push_back(static_cast<std::uint32_t>(invitation));
}

void RoundOwner::take_decision(std::size_t invitation, const proto::Message& message) {
  EventState& event = events_[invitation];
  demand(message.has_decision() && event.turn == Turn::decide && message.round() == event.round, "it is out of turn");
  note(invitation, message.decision());
  --undecided_;
  event.turn = message.decision().rests() ? Turn::rest : Turn::propose;
  if (event.turn == Turn::rest && event.stage == stage_) ++resting_;
}

void RoundOwner::answer_if_complete(Outbox& out) {
  if (proposers_.empty() || undecided_ > 0 || (!alone_ && proposers_.size() + resting_ < present_)) return;
  Answers answers(brief_, round_, out, drafts_);
  answer(proposers_, answers);
  without_news_.clear();
  for (const std::uint32_t invitation : proposers_) {
    if (std::exchange(drafts_[invitation], nullptr) == nullptr)
      without_news_.push_back(brief_.invitations[invitation].event);
    EventState& event = events_[invitation];
    event.turn = event.intends ? Turn::decide : Turn::propose;
    undecided_ += event.intends ? 1 : 0;
    if (!event.rests) continue;
    event.turn = Turn::rest;
    drafts_[invitation] = &unsent_;
    ++resting_;
  }
  unsent_.Clear();
  if (!without_news_.empty()) out.send(without_news_, round_).mutable_collision();
  proposers_.clear();
}

}  // namespace almanac
