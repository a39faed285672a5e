#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/problem/utility.hpp"
#include "common/support/ids.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

// What became of one meeting.
struct Placement {
  std::optional<Slot> start;
  std::optional<RoomId> room;
  // Guests who do not come, members of pools who are not chosen, and those whom a quorum excuses. Ascending.
  std::vector<PersonId> absent;
  // Why there is no start, or why an occurrence is not at its standing time. Agents and solvers leave this empty.
  std::string reason;
  std::optional<Slot> standing;  // Of an occurrence: its series' standing time, as a position in the `Cycle`.
  bool is_due = true;  // False for an occurrence that does not exist, as its standing time is outside the plan's dates.
  std::vector<RoomId> further_rooms;  // One for each further office. Ascending.

  bool includes(PersonId person) const { return start && !std::ranges::binary_search(absent, person); }
  std::vector<RoomId> all_rooms() const {
    std::vector<RoomId> rooms = further_rooms;
    if (room) rooms.insert(rooms.begin(), *room);
    return rooms;
  }
  bool operator==(const Placement&) const = default;
};

using Placements = IdVector<MeetingId, Placement>;

inline IdVector<MeetingId, std::optional<Slot>> standing_positions(const Placements& placements) {
  IdVector<MeetingId, std::optional<Slot>> positions(placements.size());
  std::ranges::transform(placements, positions.begin(), &Placement::standing);
  return positions;
}

// Where a negotiation stood after a round, by the values that the agents reported.
struct Standing {
  std::uint32_t round = 0;
  Utility welfare = 0;
  std::uint32_t placed = 0;

  bool operator==(const Standing&) const = default;
};

// Why a meeting has no place, as far as its own agent can tell.
enum class Dropout : std::uint8_t {
  no_free_start,
  no_common_start,
  party_missing,
  event_missing,
  earlier_left_out,
  sealed,
  no_start_beside_others
};

// What a negotiation or a central solver makes of a `Problem`.
struct Solution {
  Placements meetings;
  std::string strategy;
  std::uint64_t seed = 0;
  std::vector<std::string> privacy;
  bool cut_short = false;
  std::optional<double> upper_bound;  // This and the next two are as in `Schedule`.
  std::optional<double> score_bound;
  std::optional<double> net_bound;

  // Only of a negotiation. Its figures are sums of what the agents reported, which privacy modes distort.
  std::uint64_t rounds = 0;
  std::uint64_t messages = 0;
  Utility welfare = 0;
  Utility discomfort = 0;
  std::optional<Utility> bonus;
  std::vector<Standing> progress;
  std::vector<double> learning_curve;
  IdVector<MeetingId, Dropout> dropouts;
  int negotiations = 1;  // Each has its own epoch in a trace.
};

}  // namespace almanac
