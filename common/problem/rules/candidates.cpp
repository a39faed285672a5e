#include "common/problem/rules/candidates.hpp"

#include <algorithm>
#include <map>
#include <optional>

namespace almanac {
namespace {

void keep_common_starts(std::vector<Candidate>& starts, std::span<const Offer> offers) {
  auto offer = offers.begin();
  std::size_t kept = 0;
  for (Candidate candidate : starts) {
    while (offer != offers.end() && offer->start < candidate.start) ++offer;
    if (offer == offers.end() || offer->start != candidate.start) continue;
    candidate.assured += offer->value;
    starts[kept++] = candidate;
  }
  starts.resize(kept);
}

// With nobody required, any start that suits somebody will do.
std::vector<Candidate> starts_of_anyone(std::span<const Party> parties) {
  std::map<Slot, Candidate> by_start;
  for (const Party& party : parties) {
    if (party.is_a_room) continue;
    for (const Offer& offer : party.offers) by_start[offer.start].start = offer.start;
  }
  std::vector<Candidate> starts;
  starts.reserve(by_start.size());
  for (const auto& entry : by_start) starts.push_back(entry.second);
  return starts;
}

std::vector<Candidate> common_starts(std::span<const Party> parties) {
  const auto first = std::ranges::find(parties, Role::required, &Party::role);
  if (first == parties.end()) return starts_of_anyone(parties);
  std::vector<Candidate> starts;
  starts.reserve(first->offers.size());
  for (const Offer& offer : first->offers) starts.push_back({.start = offer.start});
  for (const Party& party : parties) {
    if (party.role == Role::required) keep_common_starts(starts, party.offers);
  }
  return starts;
}

}  // namespace

std::vector<Candidate> find_candidates(std::span<const Party> parties, const Calendar& calendar, Slot length,
                                       std::optional<Slot> pinned, const Bonuses& bonuses, std::span<const int> seats) {
  return candidates_in(rooms_among(parties), possible_starts(parties, pinned), parties, calendar, length, bonuses,
                       seats);
}

std::vector<Candidate> possible_starts(std::span<const Party> parties, std::optional<Slot> pinned) {
  std::vector<Candidate> starts = common_starts(parties);
  if (pinned) std::erase_if(starts, [&](const Candidate& candidate) { return candidate.start != pinned; });
  return starts;
}

std::vector<int> rooms_among(std::span<const Party> parties) {
  std::vector<int> rooms;
  for (int party = 0; party < std::ssize(parties); ++party) {
    if (parties[party].role == Role::room) rooms.push_back(party);
  }
  return rooms;
}

std::vector<Candidate> candidates_in(std::vector<int> rooms, std::span<const Candidate> starts,
                                     std::span<const Party> parties, const Calendar& calendar, Slot length,
                                     const Bonuses& bonuses, std::span<const int> seats) {
  const int required = static_cast<int>(std::ranges::count(parties, Role::required, &Party::role)) + seats_in(seats);
  const auto optional = static_cast<int>(std::ranges::count(parties, Role::optional, &Party::role));
  std::ranges::stable_sort(rooms, {}, [&](int room) { return parties[room].capacity; });
  if (rooms.empty()) rooms.push_back(kNoRoom);

  std::vector<Candidate> candidates;
  for (Candidate candidate : starts) {
    std::vector<Applicant> chosen = seats.empty() ? std::vector<Applicant>() : applicants_at(parties, candidate.start);
    if (!seats.empty() && !fill_pools(seats, chosen)) continue;
    const auto guests = optional > 0 ? keenest_guests(parties, candidate.start) : std::vector<std::size_t>{};
    const BookingRequest request{.span = {candidate.start, candidate.start + length}, .headcount = required};
    for (const int room : rooms) {
      if (room != kNoRoom &&
          !OwnerRules::of_room(calendar, parties[room].busy, parties[room].capacity).is_open(request))
        continue;
      candidate.room = room;
      candidate.bonus = bonuses.at(candidate.start, room);
      candidate.seats = room == kNoRoom ? optional : std::min(optional, parties[room].capacity - required);
      candidate.utility = candidate.assured + total_merit(chosen);
      for (int seat = 0; seat < std::min<int>(candidate.seats, static_cast<int>(guests.size())); ++seat) {
        candidate.utility += value_at(parties[guests[seat]].offers, candidate.start);
      }
      if (candidate.utility > 0) candidates.push_back(candidate);
    }
  }
  candidates.shrink_to_fit();  // Every meeting keeps its own for the whole run.
  return candidates;
}

std::vector<Applicant> applicants_at(std::span<const Party> parties, Slot start) {
  std::vector<Applicant> applicants;
  for (std::size_t party = 0; party < parties.size(); ++party) {
    const Preference value = parties[party].role == Role::member ? value_at(parties[party].offers, start) : 0;
    if (value > 0) applicants.push_back({value, party, parties[party].pools});
  }
  return applicants;
}

std::vector<std::size_t> keenest_guests(std::span<const Party> parties, Slot start) {
  const auto keenness = [&](std::size_t party) { return value_at(parties[party].offers, start); };
  std::vector<std::size_t> guests;
  for (std::size_t party = 0; party < parties.size(); ++party) {
    if (parties[party].role == Role::optional && keenness(party) > 0) guests.push_back(party);
  }
  std::ranges::stable_sort(guests, std::greater{}, keenness);
  return guests;
}

}  // namespace almanac
