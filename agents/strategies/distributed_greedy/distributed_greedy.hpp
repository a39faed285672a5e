#pragma once

#include "agents/strategies/strategy.hpp"

namespace almanac {

// Events take turns in a random order, and each books its best start that is still free.
Strategy distributed_greedy_strategy();

}  // namespace almanac
