#pragma once

#include <vector>

#include "agents/strategies/strategy.hpp"

namespace almanac::market {

// An event's candidates and parties, indexed for tables by start. In this folder's event-side code, a variable `start`
// is a position in `starts`, and `party` and `candidate` are positions in the EventBrief's lists.
struct CandidateTable {
  explicit CandidateTable(const EventBrief& brief);

  // Takes in the brief's candidates and rooms, which may have become more.
  void index_candidates(const EventBrief& brief);

  // The preference that a guest or a member of a pool stated for a start; 0 if it is closed to them.
  Utility& guest_value(std::size_t party, std::size_t start) {
    return guest_values[row_of[party] * starts.size() + start];
  }
  Utility guest_value(std::size_t party, std::size_t start) const {
    return guest_values[row_of[party] * starts.size() + start];
  }

  std::size_t people_rows() const { return guests.size() + members.size(); }
  std::size_t rows() const { return people_rows() + rooms.size(); }

  std::vector<Slot> starts;             // Ascending, each once.
  std::vector<std::uint32_t> start_of;  // For each candidate.
  std::vector<Address> required;        // The required attendees, and the orders.
  std::vector<std::size_t> guests;      // The parties that are optional attendees.
  std::vector<std::size_t> members;     // The parties that are members of pools.
  std::vector<std::size_t> rooms;       // The parties that are rooms, and not spare.
  std::vector<std::uint32_t> row_of;    // For each guest, member and room, its row in tables by start, in that order.
  std::vector<Utility> guest_values;    // By row and start.
  Utility top = 0;                      // The highest utility of any candidate.
  Utility top_bonus = 0;                // The highest bonus of any candidate.
};

// What seating a guest would gain, and that guest.
using SeatGain = std::pair<Utility, std::size_t>;

// Keeps the `seats` guests with the highest gain, and only those who gain. Returns their total.
Utility fill_seats(std::vector<SeatGain>& guests, int seats);

}  // namespace almanac::market
