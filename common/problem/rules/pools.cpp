#include "common/problem/rules/pools.hpp"

#include <array>

#include "common/support/limits.hpp"
#include "common/support/lists.hpp"

namespace almanac {

// The sets of people who can all be seated form a matroid, so taking the best who still fits is exact. By Hall's
// theorem, people fit if no set of pools has more who could sit only there than it has seats.
bool fill_pools(std::span<const int> seats, std::vector<Applicant>& applicants) {
  const unsigned sets = 1U << seats.size();
  std::array<int, 1U << limits::kPools> vacant{};
  for (unsigned set = 0; set < sets; ++set) vacant.at(set) = seats_in(seats, set);
  std::ranges::sort(applicants, {}, [](const Applicant& one) { return std::pair(-one.merit, one.party); });
  std::size_t seated = 0;
  for (const Applicant& next : applicants) {
    // Steps through the sets that hold all of the applicant's pools.
    const auto larger = [&](unsigned set) { return (set + 1) | next.pools; };
    bool fits = next.pools < sets;
    for (unsigned set = next.pools; set < sets; set = larger(set)) fits = fits && vacant.at(set) > 0;
    if (!fits) continue;
    for (unsigned set = next.pools; set < sets; set = larger(set)) --vacant.at(set);
    applicants[seated++] = next;
  }
  applicants.resize(seated);
  return vacant.at(sets - 1) == 0;
}

int seats_in(std::span<const int> seats, unsigned pools) {
  int total = 0;
  for (std::size_t pool = 0; pool < seats.size(); ++pool) total += (pools >> pool & 1U) != 0 ? seats[pool] : 0;
  return total;
}

Utility total_merit(std::span<const Applicant> applicants) {
  Utility total = 0;
  for (const Applicant& applicant : applicants) total += applicant.merit;
  return total;
}

std::vector<std::size_t> parties_among(std::span<const Applicant> applicants) {
  std::vector<std::size_t> parties = mapped(applicants, &Applicant::party);
  std::ranges::sort(parties);
  return parties;
}

}  // namespace almanac
