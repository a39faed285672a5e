#include "common/formats/sheets/csv_file.hpp"

#include <csv.h>

#include <algorithm>
#include <memory>

#include "common/support/text.hpp"

namespace almanac {
namespace {

// libcsv is C, so its callbacks only collect, and whatever may throw is done between calls.
struct Collected {
  struct Cell {
    std::size_t row = 0;
    std::size_t column = 0;
    std::string text;
  };

  static void on_cell(void* bytes, std::size_t size, void* self) {
    auto& collected = *static_cast<Collected*>(self);
    if (size > 0) collected.cells.push_back({collected.row, collected.column, {static_cast<const char*>(bytes), size}});
    ++collected.column;
  }
  static void on_row(int /*terminator*/, void* self) {
    auto& collected = *static_cast<Collected*>(self);
    collected.row = collected.column = 0;
  }

  std::vector<Cell> cells;
  std::size_t row = 0;  // The line where the open row began; 0 between rows.
  std::size_t column = 0;
};

}  // namespace

// Feeds libcsv at most a line at a time, so that each row knows where it began.
CsvFile read_csv(const SourceText& source, char separator, std::size_t most_rows) {
  constexpr std::size_t kBlock = 65'536;
  csv_parser parser{};
  csv_init(&parser, 0);
  const std::unique_ptr<csv_parser, void (*)(csv_parser*)> freeing(&parser, csv_free);
  csv_set_delim(&parser, separator);
  csv_set_space_func(&parser, [](unsigned char c) { return static_cast<int>(c == ' '); });
  CsvFile file{Sheet(source.name)};
  Collected collected;
  std::string_view text = source.text;
  for (std::size_t line = 1; !text.empty() && file.sheet.rows().size() < most_rows;) {
    const std::string_view block = text.substr(0, std::min(kBlock - 1, text.substr(0, kBlock).find('\n')) + 1);
    text.remove_prefix(block.size());
    if (collected.row == 0 && !trimmed(block).empty()) collected.row = line;
    csv_parse(&parser, block.data(), block.size(), &Collected::on_cell, &Collected::on_row, &collected);
    if (text.empty() && !block.ends_with('\n'))
      csv_parse(&parser, "\n", 1, &Collected::on_cell, &Collected::on_row, &collected);
    for (const Collected::Cell& cell : std::exchange(collected.cells, {}))
      file.sheet.put(cell.row, cell.column, cell.text);
    line += block.ends_with('\n') ? 1 : 0;
  }
  file.unfinished_line = text.empty() ? collected.row : 0;
  return file;
}

}  // namespace almanac
