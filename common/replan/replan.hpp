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
// 2. The open meetings are negotiated around the others. If there are none, nothing is negotiated. One with a quorum
// first tries to
//    go ahead where it was, or at its standing time.
// 3. For one that finds no place, the meetings in its way are opened too, and then theirs. Failing that, it takes the
// time that
//    suits the most people, or someone who has had no notice.
// 4. A meeting that was left out before, or a person who was absent, takes what has become free.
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

inline bool may_need_mending(const Problem::Meeting& meeting) { return meeting.series || meeting.quorum != Quorum(); }

// A negotiation of all meetings at once heeds no quorum, and no spacing of a series' occurrences. This mends its result
// for those, and negotiates only the meetings that they bear on. It returns std::nullopt if there are none.
std::optional<Placements> mend(const Problem& problem, const Placements& negotiated, const Negotiation& negotiate);

}  // namespace almanac
