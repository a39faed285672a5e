#pragma once

#include <vector>

#include "agents/strategies/strategy.hpp"

namespace almanac::market {

// An event's candidates and parties, laid out for the market. A start is named by its position in `starts`.
struct CandidateTable {
  explicit CandidateTable(const EventBrief& brief);

  // What an optional party released for a start; 0 if it is closed to them.
  Utility& wish(std::size_t party, std::size_t start) { return wishes[row_of[party] * starts.size() + start]; }
  Utility wish(std::size_t party, std::size_t start) const { return wishes[row_of[party] * starts.size() + start]; }

  std::vector<Slot> starts;
  std::vector<std::uint32_t> start_of;  // For each candidate.
  std::vector<Address> required;
  std::vector<std::size_t> guests;    // The optional parties,
  std::vector<std::size_t> rooms;     // and the rooms.
  std::vector<std::uint32_t> row_of;  // For each of those, a row in tables by start: guests first.
  std::vector<Utility> wishes;
  Utility top = 0;
  Utility top_bonus = 0;
};

// Keeps the `seats` guests with the highest gain, and only those who gain. Returns their total.
using SeatGain = std::pair<Utility, std::size_t>;
Utility fill_seats(std::vector<SeatGain>& guests, int seats);

}  // namespace almanac::market
