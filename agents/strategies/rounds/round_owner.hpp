#pragma once

#include "agents/strategies/strategy.hpp"

namespace almanac {

// A round's answers. Events with no news but a status share one message.
class Answers {
 public:
  Answers(const OwnerBrief& brief, std::uint32_t round, Outbox& out, std::vector<proto::Collision*>& drafts)
      : brief_(brief), round_(round), out_(out), drafts_(drafts) {}

  // The answer to one event that proposed; the same one each time.
  proto::Collision& to(std::size_t invitation) {
    proto::Collision*& draft = drafts_[invitation];
    if (draft == nullptr) draft = out_.send(brief_.invitations[invitation].event, round_).mutable_collision();
    return *draft;
  }

  // In a sealed run: what goes into the round's totals, and to no meeting.
  proto::sealed::Figures& figures() { return *out_.send(kSynchronizer, round_).mutable_figures(); }

 private:
  const OwnerBrief& brief_;
  std::uint32_t round_;
  Outbox& out_;
  std::vector<proto::Collision*>& drafts_;
};

// A person's or room's part in the five steps: it answers once every event that is awake has proposed.
// Links keep their order, so by then it has all of the previous round's decisions.
class RoundOwner : public OwnerSide {
 public:
  explicit RoundOwner(const OwnerBrief& brief)
      : brief_(brief), events_(brief.invitations.size()), drafts_(brief.invitations.size()), present_(events_.size()) {}

  void hear(std::size_t invitation, const proto::Message& message, Outbox& out) final;
  void forget(std::size_t invitation, Outbox& out) final;

 protected:
  // These two may throw ProtocolViolation, before they change anything. One event's next Propose can come
  // before another's Decision.
  virtual void note(std::size_t invitation, const proto::Propose& proposal) = 0;
  virtual void note(std::size_t invitation, const proto::Decision& decision) = 0;

  // `proposers` is in the order of arrival, on which the result must not depend. One that is given no answer is told
  // "free".
  virtual void answer(std::span<const std::uint32_t> proposers, Answers& answers) = 0;

  const OwnerBrief& brief() const { return brief_; }
  std::uint32_t stage() const { return stage_; }
  // How many of its meetings take part.
  std::size_t present() const { return present_; }

 private:
  enum class Turn : std::uint8_t { propose, await_answer, decide, rest };
  struct EventState {
    std::uint32_t round = 0;
    std::uint32_t stage = 0;
    Turn turn = Turn::propose;
    bool intends = false;
    bool rests = false;  // Its proposal is its last of the stage.
  };

  void take_proposal(std::size_t invitation, const proto::Message& message);
  void take_decision(std::size_t invitation, const proto::Message& message);
  void answer_if_complete(Outbox& out);

  const OwnerBrief& brief_;
  std::vector<EventState> events_;
  std::vector<proto::Collision*> drafts_;
  proto::Collision unsent_;  // The draft of every event that has come to rest by a proposal.
  std::vector<std::uint32_t> proposers_;
  std::vector<Address> without_news_;
  std::size_t present_;
  std::size_t resting_ = 0;
  std::size_t undecided_ = 0;
  std::uint32_t round_ = 0;
  std::uint32_t stage_ = 0;
  bool alone_ = false;
};

}  // namespace almanac
