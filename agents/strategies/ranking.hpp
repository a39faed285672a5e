#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common/model/candidates.hpp"
#include "common/model/random.hpp"

namespace almanac {

// The candidates' positions, best first. Equals come in random order, or events with flat preferences would all
// crowd the first start.
inline std::vector<std::uint32_t> rank_candidates(std::span<const Candidate> candidates, Random& random) {
  std::vector<std::uint32_t> order(candidates.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  std::ranges::stable_sort(order, std::greater{},
                           [&](std::uint32_t candidate) { return candidates[candidate].utility; });
  return order;
}

}  // namespace almanac
