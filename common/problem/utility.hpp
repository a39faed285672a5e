#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace almanac {

// Preferences and their sums are counted in billionths, so that a sum does not depend on its order.
using Preference = std::uint32_t;
using Utility = std::int64_t;

constexpr Preference kFullPreference = 1'000'000'000;

// The smallest positive value stays positive, since 0 closes a start.
inline Preference to_preference(double value) {
  if (value <= 0) return 0;
  return std::max<Preference>(1, static_cast<Preference>(std::llround(std::min(value, 1.0) * kFullPreference)));
}

inline Utility to_utility(double value) { return std::llround(value * kFullPreference); }
inline double to_real(Utility utility) { return static_cast<double>(utility) / kFullPreference; }

}  // namespace almanac
