#pragma once

#include <deque>

#include "agents/strategies/alma/stages.hpp"
#include "agents/strategies/rounds/round_event.hpp"
#include "common/support/random.hpp"

namespace almanac {

// ALMA's agent. It asks for the first start of its list. If that is contested, it backs off with a probability that is
// higher the less it would lose, and then only monitors starts until it finds a free one. Each stage is one run of
// ALMA.
//
// With pins or a previous schedule, a stage opens with "claims": pinned meetings book first, then a meeting that is
// being let in, then those that stay where they were, the highest bonus first. The others only watch until their turn.
class AlmaEvent : public RoundEvent {
 public:
  explicit AlmaEvent(const EventBrief& brief);

  std::optional<Choice> conclude(const proto::Finish& finish) override;

 protected:
  // ALMA-Learning overrides these three.
  virtual std::uint32_t first_choice() const { return ranked_.front(); }
  virtual double loss(std::uint32_t candidate) const;
  virtual void learn(std::optional<std::size_t> /*acquired*/, proto::EndRound& /*end*/) {}

  // The mean drop in utility from the candidate at `position` to the next k. One that is missing has no utility.
  template <class List>
  double mean_drop(const List& list, std::size_t position) const {
    const std::size_t k = std::max(1U, brief().settings.alma().k());
    Utility next = 0;
    for (std::size_t i = position + 1; i <= position + k && i < list.size(); ++i)
      next += brief().candidates[list[i]].utility;
    return to_real(brief().candidates[list[position]].utility) - to_real(next) / static_cast<double>(k);
  }

  const std::vector<std::uint32_t>& ranked() const { return ranked_; }

 private:
  void vet(const proto::StartRound& start) const override;
  void propose(const proto::StartRound& start, Proposals& proposals) override;
  void decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) override;

  void begin_stage(const proto::StartRound& start);
  std::uint32_t stake_claim(const proto::StartRound& start);
  bool waits() const { return round() - rounds_before_stage_ < turn_ || defers_; }
  bool backs_off();
  void move_on(bool for_good);
  void maybe_pick_at_random();

  static constexpr std::uint32_t kNoClaim = 4;  // The turn of an event without a claim.

  Random random_;
  std::vector<std::uint32_t> ranked_;  // All candidates, best first.
  std::deque<std::uint32_t> list_;     // The start in question is at the front.
  bool monitoring_ = false;
  bool claims_ = false;
  bool defers_ = false;      // It only watches, until the meetings that it follows have booked.
  bool was_let_in_ = false;  // Its kept start came from being let in, so it claims that again.
  std::uint32_t turn_ = 1;   // Before this round of a stage, it only watches.
  std::optional<std::uint32_t> stage_;
  std::uint32_t rounds_before_stage_ = 0;
  double scale_ = 1;
  std::optional<std::size_t> acquired_;  // In this stage.
  std::optional<std::size_t> kept_;      // In the best stage so far.
};

}  // namespace almanac
