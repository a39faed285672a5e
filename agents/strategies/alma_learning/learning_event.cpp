#include "agents/strategies/alma_learning/learning_event.hpp"

#include <algorithm>
#include <numeric>

namespace almanac {

LearningEvent::LearningEvent(const EventBrief& brief)
    : AlmaEvent(brief), experience_(brief.candidates.size()), first_(ranked().front()) {
  for (std::size_t position = 0; position < ranked().size(); ++position) {
    const Utility utility = brief.candidates[ranked()[position]].utility;
    experience_[ranked()[position]] = {{utility}, to_real(utility), mean_drop(ranked(), position)};
  }
}

void LearningEvent::learn(std::optional<std::size_t> acquired, proto::EndRound& end) {
  const proto::LearningSettings& learning = brief().settings.learning();
  const Utility hoped = brief().candidates[first_].utility;
  const Utility won = acquired ? brief().candidates[*acquired].utility : 0;
  Experience& opening = experience_[first_];
  if (opening.rewards.size() >= std::max(1U, learning.history())) opening.rewards.erase(opening.rewards.begin());
  opening.rewards.push_back(won);
  opening.expected_reward = to_real(std::accumulate(opening.rewards.begin(), opening.rewards.end(), Utility{0})) /
                            static_cast<double>(opening.rewards.size());
  if (hoped > won) opening.loss = (1 - learning.rate()) * opening.loss + learning.rate() * to_real(hoped - won);
  if (acquired == first_) return;
  const std::uint32_t best =
      std::ranges::max(ranked(), {}, [&](std::uint32_t candidate) { return experience_[candidate].expected_reward; });
  end.set_changes_first_start(std::exchange(first_, best) != best);
}

}  // namespace almanac
