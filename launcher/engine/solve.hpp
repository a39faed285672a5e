#pragma once

#include "common/compile/apply.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

// Runs a strategy: among agents in this process or in a cluster, or centrally. A re-plan negotiates only its open
// meetings. However a re-plan is cut short, no meeting loses a place that is still valid.
Solution negotiate(const Problem& problem, const RunRequest& request, const Environment& environment = {});

// A re-plan in which no meeting makes way for another. It states no bound.
Solution negotiate_in_free_time(const Problem& problem, const RunRequest& request, const Environment& environment = {});

// From an instance to its checked schedule.
Schedule solve(const Instance& instance, const RunRequest& request, const Environment& environment = {});

}  // namespace almanac
