#pragma once

#include <functional>

#include "common/model/instance.hpp"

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

// Whether the members of the meeting's pools for whom `is_there` holds could fill all seats.
bool can_fill_pools(const Meeting& meeting, const std::function<bool(const Attendee&)>& is_there);
// "2 of Ana, Raj and Mei, and 1 of Kim and Noor"
std::string pools_text(const Instance& instance, const Meeting& meeting);

}  // namespace almanac
