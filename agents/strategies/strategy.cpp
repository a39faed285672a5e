#include "agents/strategies/strategy.hpp"

#include <algorithm>

namespace almanac {

Preference Invitation::true_value(Slot start) const {
  const auto found = std::ranges::lower_bound(starts, start);
  return found != starts.end() && *found == start ? values[found - starts.begin()] : 0;
}

bool OwnerBrief::is_open(const Invitation& invitation, Slot start) const {
  if (invitation.role != Role::room) return invitation.true_value(start) > 0;
  return calendar.holds(start, invitation.length) && !touches(busy, start, invitation.length);
}

}  // namespace almanac
