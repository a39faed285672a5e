#pragma once

#include "agents/strategies/strategy.hpp"

namespace almanac {

// A round's proposals. Each party gets exactly one; either all name the same start and room, or none does.
class Proposals {
 public:
  Proposals(const proto::StartRound& start, std::uint32_t round, Outbox& out)
      : start_(start), round_(round), out_(out) {}

  proto::Propose& to(std::span<const Address> parties) {
    latest_ = out_.send(parties, round_).mutable_propose();
    latest_->set_stage(start_.stage());
    latest_->set_alone(start_.alone());
    return *latest_;
  }

  const proto::Propose& latest() const { return *latest_; }

 private:
  const proto::StartRound& start_;
  std::uint32_t round_;
  Outbox& out_;
  proto::Propose* latest_ = nullptr;
};

// An event's part in the five steps of a round. A strategy fills in the messages.
class RoundEvent : public EventSide {
 public:
  explicit RoundEvent(const EventBrief& brief)
      : brief_(brief), answered_in_(brief.addresses.size()), awaits_earlier_(brief.follows_another()) {}

  void hear_synchronizer(const proto::Message& message, Outbox& out) final;
  void hear_party(std::size_t party, const proto::Message& message, Outbox& out) final;

 protected:
  // Throws ProtocolViolation if the strategy's own fields are out of range.
  virtual void vet(const proto::StartRound& /*start*/) const {}

  virtual void propose(const proto::StartRound& start, Proposals& proposals) = 0;

  // Answers come in any order, and the result must not depend on it.
  virtual void observe(std::size_t /*party*/, const proto::Collision& /*collision*/) {}

  // `status` is the worst answer of the parties that the proposal needs. A Decision goes out only after a proposal
  // with an intent.
  virtual void decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) = 0;

  void name_candidate(std::size_t candidate, proto::Propose::Intent intent, proto::Propose& proposal) const;

  // Fills in the last Decision and EndRound of a stage.
  void rest(std::optional<std::size_t> acquired, proto::Decision& decision, proto::EndRound& end) const;

  const EventBrief& brief() const { return brief_; }
  std::uint32_t round() const { return round_; }
  // Whether, by the latest answers, a meeting that this one follows has no place yet.
  bool awaits_earlier() const { return awaits_earlier_; }

 private:
  const EventBrief& brief_;
  std::vector<std::uint32_t> answered_in_;  // For each party, the last round that it answered in.
  bool awaits_earlier_;
  bool hears_of_waiting_ = false;  // In this round's answers so far.
  std::size_t unanswered_ = 0;
  std::uint32_t round_ = 0;
  std::uint32_t room_ = 0;
  std::optional<std::uint32_t> resting_stage_;
  std::uint32_t stage_ = 0;
  bool owes_decision_ = false;
  bool alone_ = false;
  proto::Collision::Status worst_ = proto::Collision::FREE;
};

}  // namespace almanac
