#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "common/model/utility.hpp"

namespace almanac::market {

using Need = std::pair<std::uint32_t, std::uint32_t>;  // The first can be chosen only with the second.

// The set with the highest total gain that holds all that its members need; of equally good sets, the largest.
std::vector<bool> best_closed_set(const std::vector<Utility>& gains, const std::vector<Need>& needs);

}  // namespace almanac::market
