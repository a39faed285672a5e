#include "agents/strategies/market/candidate_table.hpp"

#include "agents/strategies/room_shortlist.hpp"

#include <algorithm>

namespace almanac::market {

CandidateTable::CandidateTable(const EventBrief& brief) : row_of(brief.parties.size()) {
  for (const Candidate& candidate : brief.candidates) {
    if (starts.empty() || starts.back() != candidate.start) starts.push_back(candidate.start);

    top = std::max(top, candidate.utility);
    top_bonus = std::max(top_bonus, candidate.bonus);
  }
  for (std::size_t party = 0; party < brief.parties.size(); ++party) {
    if (is_always_needed(brief.parties[party].role)) {
      required.push_back(brief.addresses[party]);
    } else if (brief.parties[party].role == Role::member) {
      members.push_back(party);
    } else if (brief.parties[party].role == Role::optional) {
      guests.push_back(party);
    }
  }
  std::uint32_t row = 0;
  for (const auto* people : {&guests, &members}) {
    for (const std::size_t person : *people) {
      row_of[person] = row++;
      for (const Slot start : starts) guest_values.push_back(value_at(brief.parties[person].offers, start));
    }
  }
  index_candidates(brief);
}

void CandidateTable::index_candidates(const EventBrief& brief) {
  start_of.clear();
  for (std::uint32_t start = 0; const Candidate& candidate : brief.candidates)
    start_of.push_back(starts[start] == candidate.start ? start : ++start);
  rooms.clear();
  for (const int room : rooms_among(brief.parties)) {
    if (brief.shortlist != nullptr && brief.shortlist->is_spare(room)) continue;
    row_of[room] = rows();
    rooms.push_back(room);
  }
}

Utility fill_seats(std::vector<SeatGain>& guests, int seats) {
  std::erase_if(guests, [](const SeatGain& guest) { return guest.first <= 0; });
  if (std::ssize(guests) > seats) {
    std::ranges::nth_element(guests, guests.begin() + seats, std::greater{});
    guests.resize(seats);
  }
  Utility total = 0;
  for (const SeatGain& guest : guests) total += guest.first;
  return total;
}

}  // namespace almanac::market
