#pragma once

#include "agents/strategies/strategy.hpp"

// The distributed stochastic algorithm (Zhang, Wang, Xing and Wittenburg, 2005), with each meeting as one variable.
//
// In each round of the search, every event tells its parties its present start, and hears those of its neighbours. If
// another start would now be better, it moves there with a fixed probability. Clashes are allowed meanwhile, at a
// penalty. The synchronizer remembers the best round, counting only meetings that no greater one clashes with.
//
// The search knows only clashes between two meetings. So it is followed by a stage of booking, in which each event asks
// for its start of the best round, and else for its next best, and the parties apply all their rules.
namespace almanac {

constexpr std::uint32_t kDsaSearch = 0;  // The two stages.
constexpr std::uint32_t kDsaBooking = 1;

Strategy dsa_strategy();

}  // namespace almanac
