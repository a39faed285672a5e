#pragma once

#include "launcher/engine/run/environment.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

// The engine's middle step, for callers that run one instance many times: from a request to a schedule that has been
// checked against the instance, with its true welfare, its reasons and its changes.
Schedule solve(const Instance& instance, const RunRequest& request, const Environment& environment = {});

}  // namespace almanac
