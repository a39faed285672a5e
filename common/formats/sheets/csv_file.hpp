#pragma once

#include "common/formats/sheets/sheet.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

struct CsvFile {
  Sheet sheet;
  std::size_t unfinished_line = 0;  // Where a quote opens that never closes.
};

CsvFile read_csv(const SourceText& source, char separator, std::size_t most_rows = SIZE_MAX);

}  // namespace almanac
