#pragma once

#include "agents/strategies/pool_chooser.hpp"
#include "agents/strategies/room_shortlist.hpp"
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
//
// A StartRound may bring the rules of a second round. The event then runs ahead: it begins that round as it ends the
// first, while its EndRound and the answer to it are under way, and reports nothing of it. So two rounds take four
// trips, not eight.
class RoundEvent : public EventSide {
 public:
  explicit RoundEvent(const EventBrief& brief)
      : brief_(brief), answered_in_(brief.addresses.size()), awaits_earlier_(brief.follows_another()), pools_(brief) {}

  void hear_synchronizer(const proto::Message& message, Outbox& out) final;
  void hear_party(std::size_t party, const proto::Message& message, Outbox& out) final;
  bool is_running_ahead() const final { return is_ahead_; }
  std::vector<std::size_t> chosen(const proto::Finish& finish) const override;

 protected:
  // Throws ProtocolViolation if the strategy's own fields are out of range.
  virtual void vet(const proto::StartRound& /*start*/) const {}

  virtual void propose(const proto::StartRound& start, Proposals& proposals) = 0;

  // Answers come in any order, and the result must not depend on it.
  virtual void observe(std::size_t /*party*/, const proto::Collision& /*collision*/) {}

  // `status` is the worst answer of the parties that the proposal needs. A Decision goes out only after a proposal
  // with an intent.
  virtual void decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) = 0;

  // Unless the strategy chooses from the pools itself, this class does. If only a chosen person is taken, it has the
  // same start proposed again with another, and `decide` is not called in that round.
  virtual bool chooses_from_pools() const { return false; }

  void name_candidate(std::size_t candidate, proto::Propose::Intent intent, proto::Propose& proposal) const;
  void name_chosen(std::span<const std::size_t> parties, proto::Propose& proposal) const;

  // Fills in the last Decision and EndRound of a stage.
  void rest(std::optional<std::size_t> acquired, proto::Decision& decision, proto::EndRound& end) const;

  const EventBrief& brief() const { return brief_; }
  std::uint32_t round() const { return round_; }
  // The parties to propose to: all but the spare rooms.
  std::span<const Address> asked() const {
    return brief_.shortlist == nullptr ? brief_.addresses : brief_.shortlist->asked();
  }
  // Whether, by the latest answers, a meeting that this one follows has no place yet.
  bool awaits_earlier() const { return awaits_earlier_; }

 private:
  void begin_round(const proto::StartRound& start, std::uint32_t round, Outbox& out);
  void go_on(Outbox& out);
  void weigh_member(std::size_t party, proto::Collision::Status status);
  void end_round(Outbox& out);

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
  bool opens_stage_ =
      false;  // This round is the first of its stage, in which the spare rooms are told to do without it.
  bool alone_ = false;
  proto::Collision::Status worst_ = proto::Collision::FREE;

  proto::StartRound second_;  // The round to run ahead with, if `has_second_`.
  bool has_second_ = false;
  bool is_ahead_ = false;
  proto::StartRound early_;  // The one that arrived while it was running ahead, if `early_round_` is not 0.
  std::uint32_t early_round_ = 0;

  PoolChooser pools_;
  Slot proposed_start_ = 0;
  bool lost_a_chosen_ = false;  // One of those proposed in this round is taken.
  // The parties that were chosen: in this round's proposal, with this stage's booking, and in the stage that is kept.
  std::vector<std::size_t> proposed_people_;
  std::vector<std::size_t> booked_people_;
  std::optional<std::vector<std::size_t>> kept_people_;
};

}  // namespace almanac
