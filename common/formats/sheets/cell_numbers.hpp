#pragma once

#include <string>
#include <string_view>

namespace almanac {

// A workbook stores dates, times and durations as numbers of days, and only a cell's format tells them from others.
enum class NumberKind { plain, date, time };

// `code` is empty for a format that is built in, and known by its id alone (ECMA-376, 18.8.30).
NumberKind kind_of_format(int id, std::string_view code);

// As a person would type it: "90", "2027-03-23", "2027-03-23 14:00" or "1:30". Some workbooks count from 1904.
std::string number_text(double value, NumberKind kind, bool from_1904);

}  // namespace almanac
