#pragma once

#include "common/problem/working_days.hpp"
#include "common/team/habits.hpp"

namespace almanac {

Slot slots_covering(const Calendar& calendar, Seconds length);

// A person's workdays in slots, with their rules, and their wishes at the plan's weights.
WorkingDays working_days_of(const Habits& habits, const Calendar& calendar);
// `Comfort::chosen`, for one who is in a pool.
Utility weight_of_chosen_time(const Habits& habits, const Calendar& calendar);

}  // namespace almanac
