#pragma once

#include "agents/strategies/strategy.hpp"

// People price their time, meetings trade starts, and the synchronizer keeps the best part of every round.
// docs/strategies.md explains it, and proves the bound.
namespace almanac {

Strategy market_strategy();

namespace market {

constexpr std::uint32_t kWholeShare = 1U << 20U;

// So that the sums of these cannot overflow.
constexpr Utility kMostPrice = Utility{1} << 42U;
constexpr Utility kMostStake = kMostBonus;
constexpr std::size_t kMostObstacles = 60'000;
constexpr Utility kMostTotal = Utility{1} << 60U;

inline Utility saturated_sum(Utility a, Utility b) { return std::min(a + b, kMostTotal); }

}  // namespace market
}  // namespace almanac
