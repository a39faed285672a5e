#pragma once

#include "agents/strategies/strategy.hpp"

// What ALMA's two conductors, the plain and the sealed one, have in common.
namespace almanac {

constexpr std::uint32_t kLongestClaimDelay = 3;  // Enough for a plan's four priorities.
// However short the time, the first stage goes on until the claims are booked, with some rounds for those that clash.
constexpr std::uint32_t kRoundsForClaims = 64;
// How many meetings that were left out get stages of their own, and how many each.
constexpr std::uint32_t kMostLetIn = 8;
constexpr std::uint32_t kAttemptsToLetIn = 24;
// No further such stage begins once they have taken this many rounds together.
constexpr std::uint32_t kMostRoundsLettingIn = 20'000;

inline std::uint32_t longest_claim_delay(std::size_t distinct_bonuses) {
  return std::min<std::uint32_t>(kLongestClaimDelay, std::max<std::size_t>(distinct_bonuses, 1) - 1);
}

// If not all can stay, as under a new limit for a day, those with the lowest bonus are to go. `bonuses` are the run's
// distinct ones, ascending.
inline std::uint32_t claim_delay(const std::vector<Utility>& bonuses, Utility own) {
  const std::size_t higher = bonuses.end() - std::ranges::upper_bound(bonuses, own);
  return higher * (longest_claim_delay(bonuses.size()) + 1) / std::max<std::size_t>(bonuses.size(), 1);
}

// What an event's loss is divided by; 0 for its own size.
inline double loss_scale(const proto::AlmaSettings& alma, double most_attendees, double top_utility) {
  switch (alma.scaling()) {
    case proto::AlmaSettings::MOST_ATTENDEES:
      return most_attendees;
    case proto::AlmaSettings::OWN_ATTENDEES:
      return 0;
    case proto::AlmaSettings::UNSCALED:
      return 1;
    default:
      return top_utility;
  }
}

// For ALMA-Learning. An iteration is steady if no event has changed its first start.
inline bool learns_on(const proto::LearningSettings& learning, std::size_t iterations,
                      std::uint32_t steady_iterations) {
  return iterations < learning.iterations() && (learning.patience() == 0 || steady_iterations < learning.patience());
}

}  // namespace almanac
