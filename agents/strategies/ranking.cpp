#include "agents/strategies/ranking.hpp"

#include <algorithm>
#include <numeric>

namespace almanac {

std::vector<std::uint32_t> rank_candidates(std::span<const Candidate> candidates, Random& random) {
  std::vector<std::uint32_t> order(candidates.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  std::ranges::stable_sort(order, std::greater{},
                           [&](std::uint32_t candidate) { return candidates[candidate].promise(); });
  return order;
}

std::vector<std::uint32_t> order_of_trying(const EventBrief& brief) {
  Random random(brief.seed);
  std::vector<std::uint32_t> order = rank_candidates(brief.candidates, random);
  for (auto next = order.begin(); next != order.end(); ++next) {
    if (!random.chance(brief.settings.privacy().random())) continue;
    const auto picked = next + static_cast<std::ptrdiff_t>(random.below(order.end() - next));
    std::rotate(next, picked, picked + 1);
  }
  return order;
}

}  // namespace almanac
