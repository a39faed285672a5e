#pragma once

#include "agents/strategies/alma/alma_event.hpp"

namespace almanac {

// ALMA-Learning's agent. From stage to stage it learns which candidate to open with (the one with the best mean reward
// lately), and what backing off from that candidate really costs.
class LearningEvent final : public AlmaEvent {
 public:
  explicit LearningEvent(const EventBrief& brief);

 private:
  // What the event knows of opening with one candidate.
  struct Experience {
    std::vector<Utility> rewards;  // The latest, oldest first.
    double expected_reward = 0;
    double loss = 0;
  };

  std::uint32_t first_choice() const override { return first_; }
  double loss(std::uint32_t candidate) const override { return experience_[candidate].loss; }
  void learn(std::optional<std::size_t> acquired, proto::EndRound& end) override;

  std::vector<Experience> experience_;
  std::uint32_t first_;
};

}  // namespace almanac
