#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// Adds the previous schedule's declines to the plan's, forgets those that are past, and closes each one's time to that
// person for that meeting. So a meeting moves away from it, and never comes back. The meetings must have their UIDs.
void respect_declines(Instance& instance);

// The names of those who have declined the meeting at that start.
std::vector<std::string> who_has_declined(const Instance& instance, const Meeting& meeting, Slot start);

}  // namespace almanac
