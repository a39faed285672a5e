#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "common/problem/utility.hpp"

namespace almanac::market {

using Need = std::pair<std::uint32_t, std::uint32_t>;  // The first can be chosen only with the second.

// If the first is chosen and the second is not, the set's gain is less by the penalty.
struct SoftNeed {
  Need members;
  Utility penalty = 0;
};

// The maximum-weight closure: the set with the highest total gain that holds all that its members need. Of equally good
// sets it is the largest. It is found by Picard's reduction to a minimum cut.
std::vector<bool> best_closed_set(const std::vector<Utility>& gains, const std::vector<Need>& needs,
                                  const std::vector<SoftNeed>& soft_needs = {});

}  // namespace almanac::market
