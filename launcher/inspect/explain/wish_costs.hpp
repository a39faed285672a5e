#pragma once

#include "launcher/inspect/explain/alternatives.hpp"

namespace almanac {

// What moving a meeting to a free start would do to people's days, compared with the schedule as it is.
struct WishCosts {
  Utility dearer = 0;              // Negative if their days would be better.
  std::vector<std::string> harms;  // The worst first: "give Mara 4 hours in a row".
};

WishCosts wish_costs(const Instance& instance, const Placements& placements, const Alternatives& alternatives,
                     MeetingId id, Slot start);

}  // namespace almanac
