#pragma once

#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/plan_context.hpp"

namespace almanac {

// `field` is a list, or the name of a spreadsheet.
void read_meetings(const Field& field, PlanContext& context, Plan& plan);

}  // namespace almanac
