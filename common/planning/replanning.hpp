#pragma once

#include <optional>

#include "common/model/schedule.hpp"

namespace almanac {

// Gives each meeting the bonuses that keep it where it was or is pinned. Without a `move_cost`, staying outweighs any
// preference, and having a place at all outweighs several moves.
void set_terms(Instance& instance, std::optional<double> move_cost);

// Fills in what follows from the placements: the changes since the previous schedule and, with dates, the invites.
void add_changes_and_invites(const Instance& instance, Schedule& schedule);

}  // namespace almanac
