#pragma once

#include <vector>

#include "agents/strategies/strategy.hpp"
#include "common/support/random.hpp"

namespace almanac {

// The candidates' positions, best first. Equals come in random order, or events with flat preferences would all
// crowd the first start.
std::vector<std::uint32_t> rank_candidates(std::span<const Candidate> candidates, Random& random);

// For an event that tries each candidate once: the ranking, but with `random:P` each next one is random with that
// probability.
std::vector<std::uint32_t> order_of_trying(const EventBrief& brief);

}  // namespace almanac
