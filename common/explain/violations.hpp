#pragma once

#include <string>
#include <vector>

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// One sentence for each rule of the instance that the placements break.
std::vector<std::string> find_violations(const Instance& instance, const Placements& placements);

// The same, and whether the welfare, the score and the bounds that the schedule states can be true.
std::vector<std::string> find_violations(const Instance& instance, const Schedule& schedule);

}  // namespace almanac
