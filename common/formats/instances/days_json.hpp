#pragma once

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/problem/working_days.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

// Reads the workdays, rules and wishes of a person or a room in an instance, or of a person's own file.
WorkingDays read_working_days(const JsonField& person, const Calendar& calendar);
void write_working_days(JsonWriter& json, const WorkingDays& days);

}  // namespace almanac
