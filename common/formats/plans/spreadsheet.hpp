#pragma once

#include <map>

#include "common/formats/plans/code_pages.hpp"
#include "common/formats/plans/field.hpp"

namespace almanac {

// What a spreadsheet lists.
struct SheetKind {
  std::string name;                  // In a workbook, a sheet of this name is preferred to the first.
  std::vector<std::string> columns;  // The needed ones first.
  std::size_t needed = 0;
  std::map<std::string, std::string> synonyms;  // Other headings for the columns.
  // Columns that the first release passed over. Its sheets still open, so a heading that is merely like one is no
  // error.
  std::vector<std::string> later_columns;
  std::vector<std::string> one_of;  // If any: a sheet needs at least one of these columns.
  bool joins_names = false;         // Columns for first and last name may stand in for the first column.
};

bool is_spreadsheet_name(const std::string& text);

// The rows of a CSV or .xlsx file as a list of maps, by the header's names. The separator and the header's row are
// found out.
Field read_spreadsheet(const Path& path, const SheetKind& kind, const EncodingHints& hints, Problems& problems);
Field read_spreadsheet(const std::string& file, std::string bytes, const SheetKind& kind, const EncodingHints& hints,
                       Problems& problems);

}  // namespace almanac
