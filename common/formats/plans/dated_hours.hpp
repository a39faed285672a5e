#pragma once

#include "common/formats/plans/spellings.hpp"
#include "common/formats/plans/weekly_hours.hpp"

namespace almanac {

// "2027-03-24", "2027-03-29 to 2027-04-02", or several with commas or semicolons. Throws Misspelling.
std::vector<Interval> parse_days(const std::string& text, DateOrder order);

// Weekly hours as `parse_hours` reads them, or days and then times: "2027-03-24 16:00-20:00". Semicolons separate
// several. Throws Misspelling.
Hours parse_dated_hours(const std::string& text, DateOrder order);

}  // namespace almanac
