#pragma once

#include "agents/strategies/strategy.hpp"

// People price their time, meetings trade starts, and the synchronizer keeps the best part of every round.
// docs/strategies.md explains it, and proves the bound.
namespace almanac {

Strategy market_strategy();

namespace market {

constexpr std::uint32_t kWholeShare = 1U << 20U;

// Stakes and prices stay below this, so that a million of them cannot overflow.
constexpr Utility kMostValue = Utility{1} << 42U;
constexpr Utility kMostTotal = Utility{1} << 60U;

inline Utility saturated_sum(Utility a, Utility b) { return std::min(a + b, kMostTotal); }

}  // namespace market
}  // namespace almanac
