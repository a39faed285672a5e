#include "agents/strategies/strategy.hpp"

namespace almanac {

Preference Invitation::true_value(Slot start) const {
  const std::size_t position = first_not_below(starts, start);
  return position < starts.size() && starts[position] == start ? values[position] : 0;
}

void Invitation::index_starts() {
  constexpr std::int64_t kMostBitsForEachStart = 32;
  if (starts.empty() || !std::ranges::is_sorted(starts) ||
      std::int64_t{starts.back()} - starts.front() > kMostBitsForEachStart * std::ssize(starts))
    return;
  first_start = starts.front();
  offered.resize(starts.back() - first_start + 1);
  for (std::size_t nth = 0; nth < starts.size(); ++nth) offered[starts[nth] - first_start] = values[nth] > 0;
}

std::optional<std::size_t> OwnerBrief::invitation_that(Role role) const {
  const auto found = std::ranges::find(invitations, role, &Invitation::role);
  return found == invitations.end() ? std::nullopt : std::optional<std::size_t>(found - invitations.begin());
}

}  // namespace almanac
