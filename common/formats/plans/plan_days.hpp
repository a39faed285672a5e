#pragma once

#include "common/formats/plans/plan.hpp"
#include "common/model/working_days.hpp"

namespace almanac {

// A person's workdays in slots, with their rules, and their wishes at the plan's weights.
WorkingDays working_days_of(const Plan::Member& member, const Calendar& calendar);

}  // namespace almanac
