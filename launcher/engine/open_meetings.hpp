#pragma once

#include "common/problem/problem.hpp"
#include "common/replan/replan.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

using WholeNegotiation = Solution (*)(const Problem&, const RunRequest&, const Environment&);

// Runs a re-plan (common/replan/replan.hpp) whose negotiations share the request's time limit, and adds up their
// figures.
Solution negotiate_open_meetings(const Problem& problem, const RunRequest& request, const Environment& environment,
                                 WholeNegotiation negotiate, Reach reach);

// Mends the solution of a negotiation of all meetings for quorums and for the spacing of occurrences (`mend` in
// replan.hpp).
Solution mended(Solution solution, const Problem& problem, const RunRequest& request, const Environment& environment,
                WholeNegotiation negotiate);

}  // namespace almanac
