#pragma once

#include "common/problem/problem.hpp"
#include "common/replan/replan.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

using WholeNegotiation = Solution (*)(const Problem&, const RunRequest&, const Environment&);

// A bound on the open meetings says nothing of all. This one needs no negotiation: everyone at their best start.
double simple_bound_on_welfare(const Problem& problem);

// Runs a re-plan (common/replan/replan.hpp) whose negotiations share the request's time limit, and adds up their
// figures.
Solution negotiate_open_meetings(const Problem& problem, const RunRequest& request, const Environment& environment,
                                 WholeNegotiation negotiate, Reach reach);

// Improves a solution by further negotiations of parts: `mend` of replan.hpp, or `follow_the_chosen`.
using Mending = std::optional<Placements> (*)(const Problem&, const Placements&, const Negotiation&);
Solution mended(Solution solution, const Problem& problem, const RunRequest& request, const Environment& environment,
                WholeNegotiation negotiate, Mending mending);

}  // namespace almanac
