#include "common/problem/rules/exceptions.hpp"

namespace almanac {
namespace {

// `missing` is ascending.
bool is_exception(std::span<const Party> parties, std::span<const int> seats, Slot start,
                  const std::vector<std::size_t>& missing) {
  const auto count = [&](Role role) {
    return std::ranges::count(missing, role, [&](std::size_t party) { return parties[party].role; });
  };
  if (count(Role::required) > 0) return true;
  if (count(Role::room) > 0 && count(Role::room) == std::ranges::count(parties, Role::room, &Party::role)) return true;
  if (count(Role::member) == 0) return false;
  std::vector<Applicant> left = applicants_at(parties, start);
  std::erase_if(left, [&](const Applicant& member) { return std::ranges::binary_search(missing, member.party); });
  return !fill_pools(seats, left);
}

}  // namespace

void weigh_exceptions(const ExceptionCosts& costs, std::span<const Party> parties, std::span<const int> seats,
                      Bonuses& bonuses, std::vector<Candidate>& candidates) {
  std::map<Slot, Utility> exceptions;
  for (const Candidate& candidate : candidates) exceptions[candidate.start];
  if (exceptions.empty()) return;
  std::map<Miss, std::vector<std::size_t>> missing;
  for (std::size_t party = 0; party < costs.misses.size(); ++party) {
    for (const Miss& miss : costs.misses[party]) {
      if (exceptions.contains(miss.start)) missing[miss].push_back(party);
    }
  }
  for (const auto& [miss, who] : missing)
    exceptions[miss.start] += is_exception(parties, seats, miss.start, who) ? 1 : 0;
  const Utility fewest =
      std::ranges::min_element(exceptions, {}, [](const auto& entry) { return entry.second; })->second;
  for (const auto& [start, count] : exceptions) {
    const bool stays = start == bonuses.previous && count - fewest <= std::max<Utility>(1, costs.occurrences / 2);
    if (start == bonuses.previous && !stays) bonuses.for_staying = costs.each / 2;
    if (count > fewest && !stays)
      bonuses.forfeits[start] = std::min(bonuses.for_a_place, costs.each * (count - fewest));
  }
  for (Candidate& candidate : candidates) candidate.bonus = bonuses.at(candidate.start, candidate.room);
}

}  // namespace almanac
