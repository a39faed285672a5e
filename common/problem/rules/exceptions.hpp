#pragma once

#include "common/problem/rules/candidates.hpp"

namespace almanac {

// At this standing time, a party could not come to the nth occurrence of a series.
struct Miss {
  Slot start = 0;
  std::uint32_t occurrence = 0;

  auto operator<=>(const Miss&) const = default;
};

// What a series weighs its standing times by, besides preferences.
struct ExceptionCosts {
  Utility each = 0;
  std::uint32_t occurrences = 0;
  std::vector<std::vector<Miss>> misses;  // By party.
};

// Sets the forfeits of the candidates' starts, and from them the candidates' bonuses. An occurrence is an exception if
// it lacks a required attendee, or enough of a pool, or all rooms; those that every start has are not counted.
//
// A previous standing time stays, unless it has more than one exception and over half of the occurrences are.
void weigh_exceptions(const ExceptionCosts& costs, std::span<const Party> parties, std::span<const int> seats,
                      Bonuses& bonuses, std::vector<Candidate>& candidates);

}  // namespace almanac
