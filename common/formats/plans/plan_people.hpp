#pragma once

#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/plan_context.hpp"

namespace almanac {

// Reads the plan's `people` and `rooms`, and what it says for all people who say nothing themselves.
void read_people_and_rooms(const Field& root, PlanContext& context, Plan& plan);

}  // namespace almanac
