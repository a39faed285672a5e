#pragma once

#include "common/formats/sheets/sheet.hpp"

namespace almanac {

// The sheet of an .xlsx file that has this name, in any letter case, or else its first visible one. A merged cell's
// text is in each of its rows.
Sheet read_workbook(std::string name, std::string bytes, std::string_view wanted_sheet);

}  // namespace almanac
