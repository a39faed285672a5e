#pragma once

#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/plan_context.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// A meeting's `repeat`; nothing if it has none, or says "no". `daily` is left without days, for `set_usual_days`.
std::optional<Repeat> read_repeat(const Field* field);

// Gives a `daily` series the weekdays, in the plan's zone, on which its required attendees all usually work, and which
// its own weekly hours allow.
void set_usual_days(Meeting& meeting, const Hours* own_hours, const Plan& plan, const PlanContext& context);

// Once the slots are laid: a standing time must begin a slot on every day of the plan.
void check_series_fit_the_grid(const Plan& plan, Problems& problems);

}  // namespace almanac
