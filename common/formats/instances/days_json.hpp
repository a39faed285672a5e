#pragma once

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/problem/working_days.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

// Reads "workdays", "max_per_day", "buffer", "begun" and "comfort" of a person in an instance, or of their own file.
WorkingDays read_working_days(const JsonField& person, const Calendar& calendar);
void write_working_days(JsonWriter& json, const WorkingDays& days);

}  // namespace almanac
