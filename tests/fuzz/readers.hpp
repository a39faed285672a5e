#pragma once

#include <string>

namespace almanac::test {

// Each gives arbitrary bytes to a reader of users' files. The reader may throw InputError and nothing else. What it
// accepts must be sound, or these return false.

bool survives_calendar(const std::string& bytes);
bool survives_plan(const std::string& bytes);
bool survives_spreadsheet(const std::string& bytes);
bool survives_workbook(const std::string& bytes);
// As an instance, a schedule, a previous schedule and a process's configuration.
bool survives_json(const std::string& bytes);
bool survives_trace(const std::string& bytes);

}  // namespace almanac::test
