#pragma once

#include <string>
#include <vector>

#include "launcher/engine/request.hpp"
#include "proto/report.pb.h"

namespace almanac {

std::vector<std::string> strategy_names();

// Runs the request to a schedule that has been checked against the instance, with its true welfare and its reasons.
Schedule solve(
    const Instance& instance, const RunRequest& request, const ProgressSink& progress = [](const Standing&) {});

}  // namespace almanac
