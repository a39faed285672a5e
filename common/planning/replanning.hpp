#pragma once

#include <optional>

#include "common/model/schedule.hpp"

namespace almanac {

// Fills in what follows from the placements: the changes since the previous schedule and, with dates, the invites.
void add_changes_and_invites(const Instance& instance, Schedule& schedule);

}  // namespace almanac
