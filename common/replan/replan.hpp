#pragma once

#include "common/replan/working_schedule.hpp"

namespace almanac {

// How far a re-plan may go.
enum class Reach : std::uint8_t {
  all_steps,
  free_time,  // It takes no step 3, and so reads no offer of a meeting that keeps its place but the one for that.
};

// Re-plans in proportion to the change: a large neighbourhood search, with the negotiation as its repair step.
//
// 1. Every previous place that is still valid stays. A meeting is *open* if it is new or has lost its place.
// 2. The open meetings are negotiated around the others. If there are none, nothing is negotiated.
// 3. For one that finds no place, the meetings in its way are opened too, and then theirs.
// 4. A meeting that was left out before, or a guest who was absent, takes what has become free.
//
// Invariants: a meeting that was sent leaves its place only if that is closed to it or taken, if its series has moved,
// or if it is tidied. Run again on its own result, it negotiates nothing. The problem has a previous schedule.
Placements replan(const Problem& problem, const Negotiation& negotiate, Reach reach = Reach::all_steps);

// The first of those steps alone.
struct Outset {
  Placements kept;
  std::set<MeetingId> open;
};

Outset outset_of(const Problem& problem);

// If two previous places no longer go together, the meeting that comes first here keeps its own.
std::vector<MeetingId> in_order_of_claim(const Problem& problem);

}  // namespace almanac
