#include "common/support/table.hpp"

#include <algorithm>

#include "common/support/text.hpp"

namespace almanac {

std::string aligned_table(std::vector<TableRow> rows) {
  constexpr std::size_t kWidestColumn = 48;  // One long name must not push every other row off the screen.
  std::vector<std::size_t> widths;
  for (TableRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
      row[column] = printable(row[column]);
      widths[column] = std::max(widths[column], std::min(kWidestColumn, display_width(row[column])));
    }
  }
  std::string text;
  for (const TableRow& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      line += row[column];
      line.append(2 + widths[column] - std::min(widths[column], display_width(row[column])), ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
    text += line + '\n';
  }
  return text;
}

}  // namespace almanac
