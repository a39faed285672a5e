#pragma once

#include <vector>

#include "agents/strategies/strategy.hpp"

namespace almanac {

// The strategies that agents can negotiate by.
const std::vector<Strategy>& distributed_strategies();

// Null if there is none of that name.
const Strategy* find_strategy(std::string_view name);

}  // namespace almanac
