#include "agents/strategies/alma/back_off.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace almanac {

double back_off_probability(const proto::AlmaSettings& settings, double loss, std::uint32_t round) {
  const double steepness = settings.flatten_rounds() > 0 ? std::exp(-(round / settings.flatten_rounds())) : 1;
  switch (settings.back_off()) {
    case proto::AlmaSettings::EXPONENTIAL:
      // Uncapped, two events with nothing to lose would both give way for ever.
      return std::min(1 - settings.epsilon(), std::exp(-loss * settings.lambda() * steepness));
    case proto::AlmaSettings::NORMAL:
      return std::erfc((loss - settings.mu()) * steepness / (settings.sigma() * std::numbers::sqrt2)) / 2;
    case proto::AlmaSettings::LINEAR:
      return std::max(settings.epsilon(), std::min(1 - loss, 1 - settings.epsilon()));
    default:
      return 1 / (1 + std::exp(-settings.gamma() * steepness * (0.5 - loss)));
  }
}

}  // namespace almanac
