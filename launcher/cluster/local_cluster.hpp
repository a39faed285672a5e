#pragma once

#include "launcher/cluster/shares.hpp"
#include "launcher/run/request.hpp"
#include "proto/report.pb.h"

namespace almanac {

// Runs the agents as processes on this machine, restarts those that die, and leaves nothing behind.
proto::Result run_local_cluster(const Shares& shares, const RunRequest& request, const ProgressSink& progress);

}  // namespace almanac
