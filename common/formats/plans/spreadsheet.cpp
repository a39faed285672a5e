#include "common/formats/plans/spreadsheet.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "common/formats/archives/zip_archive.hpp"
#include "common/formats/plans/unicode.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/formats/sheets/csv_file.hpp"
#include "common/formats/sheets/workbook.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::size_t kRowsSearched = 30;

// "Duration (min)" is "length".
std::string column_name(const std::string& heading, const SheetKind& kind) {
  constexpr std::size_t kLongestHeading = 200;
  std::string name = folded(heading.substr(0, kLongestHeading));
  for (const std::string_view ending : {"*", ":", "(min)", "(mins)", "(minutes)", "(h)", "(hours)"}) {
    if (name.ends_with(ending)) name = trimmed(name.substr(0, name.size() - ending.size()));
  }
  name = plain_key(name);
  return kind.synonyms.contains(name) ? kind.synonyms.at(name) : name;
}

struct Header {
  std::size_t row = 0;
  std::size_t known_columns = 0;
};

// The first of the top rows that names the most columns.
Header find_header(const Sheet& sheet, const SheetKind& kind) {
  constexpr std::size_t kColumnsSearched = 200;
  Header best;
  std::size_t searched = 0;
  for (const auto& [number, cells] : sheet.rows()) {
    if (++searched > kRowsSearched) break;
    const auto known = static_cast<std::size_t>(std::count_if(
        cells.begin(), cells.lower_bound(kColumnsSearched),
        [&](const auto& cell) { return std::ranges::count(kind.columns, column_name(cell.second, kind)) > 0; }));
    if (known > best.known_columns) best = {number, known};
  }
  return best;
}

Sheet read_separated(const SourceText& source, const SheetKind& kind, Problems& problems) {
  char best = ',';
  std::pair<std::size_t, std::size_t> best_fit;
  for (const char separator : {',', ';', '\t', '|'}) {
    const Sheet top = read_csv(source, separator, kRowsSearched).sheet;
    const Header header = find_header(top, kind);
    const std::pair fit(header.known_columns, header.row > 0 ? top.rows().at(header.row).size() : 0);
    if (fit > best_fit) std::tie(best, best_fit) = std::pair(separator, fit);
  }
  CsvFile file = read_csv(source, best);
  if (file.unfinished_line > 0)
    problems.add(file.sheet.place(file.unfinished_line),
                 "a quote opens in this row and never closes. Close it, or save the file again.");
  return std::move(file.sheet);
}

// Empty for a column that is not read.
Sheet::Row read_header(const Sheet::Row& header, const SheetKind& kind, const Field& list) {
  constexpr std::size_t kMostNotices = 20;
  Sheet::Row keys;
  std::set<std::string> seen;
  std::size_t unknown = 0;
  std::vector<std::string> missing = kind.columns;
  for (const auto& cell : header) std::erase(missing, column_name(cell.second, kind));
  for (const std::string& column : kind.later_columns) std::erase(missing, column);
  for (const auto& [column, heading] : header) {
    const std::string key = column_name(heading, kind);
    const bool known = std::ranges::count(kind.columns, key) > 0;
    if (known && !seen.insert(key).second) list.complain(fmt::format("two columns stand for \"{}\". Keep one.", key));
    keys[column] = known ? key : "";
    if (known || ++unknown > kMostNotices) continue;
    // "Phone" is close to "zone", but is no typing mistake. Those seldom strike the first letter.
    std::vector<std::string> alike = missing;
    std::erase_if(alike, [&](const std::string& name) { return key.empty() || name.front() != key.front(); });
    if (const std::string hint = suggestion(key, alike); !hint.empty()) {
      list.complain(fmt::format("unknown column {}.{} If not, rename it.", in_quotes(heading), hint));
    } else {
      list.problems->notice(list.place,
                            fmt::format("the column {} is not read.{}", in_quotes(heading), suggestion(key, missing)));
    }
  }
  return keys;
}

// Under "Length (hours)", 2 is "2 h".
std::string with_unit(const std::string& text, const std::string& heading) {
  const bool is_bare = text.find_first_not_of("0123456789.,") == std::string::npos;
  return is_bare && (heading.ends_with("(h)") || lower_case(heading).ends_with("(hours)")) ? text + " h" : text;
}

void read_row(const Sheet::Row& cells, const Sheet::Row& headings, const Sheet::Row& keys, bool is_workbook,
              Field& entry) {
  for (const auto& [column, text] : cells) {
    const auto key = keys.find(column);
    if (key == keys.end() ? column == 0 || folded(text).empty() : key->second.empty() || folded(text).empty()) continue;
    if (key == keys.end()) {
      entry.complain(is_workbook
                         ? "this row has a cell under no heading. Give its column one, such as Remarks."
                         : "this row has a cell under no heading. Put quotes around a cell that holds the separator.");
    } else if (text == Sheet::kFailedFormula) {
      entry.complain(fmt::format(
          "the formula under \"{}\" has an error or no value. Open the workbook, correct it and save it again.",
          key->second));
    } else {
      entry.children.push_back({entry.problems,
                                entry.place,
                                key->second,
                                Field::Kind::text,
                                with_unit(text, headings.at(column)),
                                {},
                                in_quotes(headings.at(column))});
    }
  }
}

}  // namespace

bool is_spreadsheet_name(const std::string& text) {
  const std::string name = lower_case(text);
  return std::ranges::any_of(std::array{".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".numbers"},
                             [&](const char* ending) { return name.ends_with(ending); });
}

Field read_spreadsheet(const Path& path, const SheetKind& kind, const EncodingHints& hints, Problems& problems) {
  return read_spreadsheet(shown(path), read_file(path, kLargestYamlFile), kind, hints, problems);
}

Field read_spreadsheet(const std::string& file, std::string bytes, const SheetKind& kind, const EncodingHints& hints,
                       Problems& problems) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError(
        "{}: this is an old .xls workbook, or one with a password. Save it as .xlsx without one, or as CSV.", file);
  const bool is_workbook = ZipArchive::is_one(bytes);
  const Sheet sheet = is_workbook
                          ? read_workbook(file, std::move(bytes), kind.name)
                          : read_separated(decode_any_text(file, std::move(bytes), problems, hints), kind, problems);
  const Header header = find_header(sheet, kind);
  if (header.known_columns < std::min<std::size_t>(2, kind.needed)) {
    const std::span columns(kind.columns);
    throw InputError("{}: none of the first rows names the columns. Add one with {}; the others are {}.{}",
                     sheet.place(1), listed(columns.first(kind.needed)),
                     listed(columns.subspan(kind.needed), columns.size()),
                     is_workbook ? fmt::format(" If it is not the first sheet, name it {}.", kind.name) : "");
  }

  Field list{.problems = &problems, .place = sheet.place(header.row), .kind = Field::Kind::list};
  const std::size_t before = problems.count();
  const Sheet::Row& headings = sheet.rows().at(header.row);
  const Sheet::Row keys = read_header(headings, kind, list);
  const auto has_column = [&](const std::string& name) {
    return std::ranges::count(keys, name, &Sheet::Row::value_type::second) > 0;
  };
  if (problems.count() == before && !kind.one_of.empty() && std::ranges::none_of(kind.one_of, has_column) &&
      sheet.rows().rbegin()->first > header.row)
    list.complain(
        fmt::format("there is no column \"{}\". Add one, with all of a row's names in one cell, as `Ana; Raj`.",
                    kind.one_of.front()));
  if (problems.count() > before) return list;  // Every row would only repeat it.
  for (const auto& [number, cells] : sheet.rows()) {
    if (number <= header.row || cells == headings ||
        std::ranges::all_of(cells, [](const auto& cell) { return folded(cell.second).empty(); }))
      continue;
    const auto name = std::ranges::find(keys, kind.columns.front(), &Sheet::Row::value_type::second);
    if (name != keys.end() && sheet.is_merged_from_above(number, name->first))
      problems.add(
          sheet.place(number),
          fmt::format(
              "its \"{}\" is merged with the row above. Give each entry one row, with several names in one cell.",
              name->second));
    read_row(cells, headings, keys, is_workbook,
             list.children.emplace_back(
                 Field{.problems = &problems, .place = sheet.place(number), .kind = Field::Kind::map}));
  }
  return list;
}

}  // namespace almanac
