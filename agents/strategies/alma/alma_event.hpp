#pragma once

#include <deque>

#include "agents/strategies/rounds/round_event.hpp"
#include "common/support/random.hpp"

namespace almanac {

// Works down its list of starts, and gives up a contested one the more readily the less it loses by that.
// Each stage is one run of ALMA.
class AlmaEvent : public RoundEvent {
 public:
  explicit AlmaEvent(const EventBrief& brief);

  std::optional<Choice> conclude(const proto::Finish& finish) override;

 protected:
  // What ALMA-Learning changes.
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
  bool waits() const { return round() - rounds_before_stage_ < turn_; }
  bool backs_off();
  void move_on(bool for_good);
  void maybe_pick_at_random();

  static constexpr std::uint32_t kNoClaim = 4;

  Random random_;
  std::vector<std::uint32_t> ranked_;
  std::deque<std::uint32_t> list_;  // The start in question is at the front.
  bool monitoring_ = false;
  bool claims_ = false;
  bool was_let_in_ = false;
  std::uint32_t turn_ = 1;  // Before this round of a stage, it only watches.
  std::optional<std::uint32_t> stage_;
  std::uint32_t rounds_before_stage_ = 0;
  double scale_ = 1;
  std::optional<std::size_t> acquired_;
  std::optional<std::size_t> kept_;
};

}  // namespace almanac
