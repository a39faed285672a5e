#include "agents/strategies/strategy.hpp"

#include "common/support/search.hpp"

namespace almanac {

Preference Invitation::true_value(Slot start) const {
  const std::size_t position = first_not_below(starts, start);
  return position < starts.size() && starts[position] == start ? values[position] : 0;
}

std::optional<std::size_t> OwnerBrief::invitation_that(Role role) const {
  const auto found = std::ranges::find(invitations, role, &Invitation::role);
  return found == invitations.end() ? std::nullopt : std::optional<std::size_t>(found - invitations.begin());
}

}  // namespace almanac
