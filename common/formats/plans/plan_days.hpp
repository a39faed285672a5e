#pragma once

#include "common/formats/plans/plan.hpp"
#include "common/problem/working_days.hpp"

namespace almanac {

// A person's workdays in slots, with their rules, and their wishes at the plan's weights.
WorkingDays working_days_of(const Plan::Member& member, const Calendar& calendar);
// `Comfort::chosen`, for one who is in a pool.
Utility weight_of_chosen_time(const Plan::Member& member, const Calendar& calendar);

// Those that the hours of that day cover, in UTC.
std::vector<Interval> lunch_windows_on(const DayHours& hours, const Plan::Member& member);

}  // namespace almanac
