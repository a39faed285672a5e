#pragma once

#include "common/problem/rules/exceptions.hpp"
#include "common/runtime/address.hpp"
#include "proto/negotiation.pb.h"

namespace almanac {

// Has an occurrence hold to its standing time, with the series' room and chosen people. If that time has not changed,
// a place that the occurrence already has comes first. `parties` are the addresses of its parties, in its own order.
void aim_at(const proto::StandingTime& standing, std::span<const Address> parties, Bonuses& bonuses);

// From Preferences, or from an invitation of a folded share.
template <class Message>
std::vector<Miss> misses_in(const Message& message) {
  std::vector<Miss> misses(std::min(message.missed_starts_size(), message.missed_occurrences_size()));
  for (int nth = 0; nth < std::ssize(misses); ++nth)
    misses[nth] = {message.missed_starts(nth), message.missed_occurrences(nth)};
  return misses;
}

}  // namespace almanac
