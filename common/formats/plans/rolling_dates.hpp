#pragma once

#include <string>

#include "common/formats/plans/spellings.hpp"

namespace almanac {

// A date, or "today", "tomorrow", "next Monday", "this Friday", "+3 weeks" or "+10 days". Throws Misspelling.
PlanDay parse_plan_day(const std::string& text, DateOrder order);

}  // namespace almanac
