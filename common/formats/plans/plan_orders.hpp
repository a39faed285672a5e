#pragma once

#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/plan_context.hpp"

namespace almanac {

// Reads `after`, `min_gap` and `max_gap` from the entries of the plan's meetings, which have their ids by now.
void read_orders(std::span<const Field* const> entries, const PlanContext& context, Plan& plan);

}  // namespace almanac
