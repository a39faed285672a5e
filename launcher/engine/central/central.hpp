#pragma once

#include <string>
#include <vector>

#include "launcher/engine/request.hpp"

// The baselines that see the whole instance.
namespace almanac {

const std::vector<std::string>& central_strategies();
bool is_central(const std::string& strategy);

// Under a privacy mode they work with the values that people would release.
Schedule solve_centrally(const Instance& instance, const RunRequest& request);

}  // namespace almanac
