#pragma once

#include "common/problem/problem.hpp"
#include "common/replan/working_schedule.hpp"

namespace almanac {

// Gives the meetings `with_chosen_of` others (problem/panels.hpp) their people, once a negotiation has chosen those.
// Each pass is a re-plan of the result so far, in which the choices are fixed and other meetings may make way. Where
// one of the chosen has no time at all for such a meeting, someone else is chosen in their place.
//
// Invariant: in the result, each such meeting has the right people or no place. It is std::nullopt if that holds of
// `negotiated` already.
std::optional<Placements> follow_the_chosen(const Problem& problem, const Placements& negotiated,
                                            const Negotiation& negotiate);

}  // namespace almanac
