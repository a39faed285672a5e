#pragma once

#include <string>
#include <vector>

namespace almanac {

using TableRow = std::vector<std::string>;

// The rows as lines with aligned columns. Cells are made printable.
std::string aligned_table(std::vector<TableRow> rows);

}  // namespace almanac
