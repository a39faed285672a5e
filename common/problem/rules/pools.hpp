#pragma once

#include <algorithm>
#include "common/problem/problem.hpp"

namespace almanac {

// Someone who could fill a seat of a meeting's pools.
struct Applicant {
  Utility merit = 0;
  std::size_t party = 0;  // A position among the meeting's attendees or parties.
  PoolSet pools = 0;
};

// Keeps, best first, the applicants of the highest total merit who fill every seat, one each. False if they cannot.
// `seats` has the number for each pool.
bool fill_pools(std::span<const int> seats, std::vector<Applicant>& applicants);

// The seats of those pools together.
int seats_in(std::span<const int> seats, unsigned pools = ~0U);
Utility total_merit(std::span<const Applicant> applicants);
// Ascending.
std::vector<std::size_t> parties_among(std::span<const Applicant> applicants);

// The people in the meeting's pools. Ascending.
std::vector<PersonId> members_of(const auto& meeting) {
  std::vector<PersonId> members;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.pools != 0) members.push_back(attendee.person);
  }
  std::ranges::sort(members);
  return members;
}

// Whether the members of the meeting's pools for whom `is_there` holds could fill all seats.
bool can_fill_pools(const auto& meeting, const auto& is_there) {
  if (meeting.seats.empty()) return true;
  std::vector<Applicant> applicants;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.pools != 0 && is_there(attendee)) applicants.push_back({.pools = attendee.pools});
  }
  return fill_pools(meeting.seats, applicants);
}

}  // namespace almanac
