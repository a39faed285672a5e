#include "common/formats/plans/spreadsheet.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "common/formats/archives/zip_archive.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/formats/sheets/csv_file.hpp"
#include "common/formats/sheets/workbook.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

constexpr std::size_t kRowsSearched = 30;
constexpr std::size_t kColumnsSearched = 200;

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

bool is_first_name(const std::string& column) {
  return is_in(column, std::array{"first_name", "firstname", "given_name", "forename"});
}

bool is_last_name(const std::string& column) {
  return is_in(column, std::array{"last_name", "lastname", "family_name", "surname"});
}

// The positions of the columns for first and last name.
struct NameColumns {
  std::size_t first = 0;
  std::size_t last = 0;
};

// Nothing unless the header has both, and no column for the whole name.
std::optional<NameColumns> name_columns(const Sheet::Row& header, const SheetKind& kind) {
  if (!kind.joins_names) return std::nullopt;
  std::optional<std::size_t> first;
  std::optional<std::size_t> last;
  for (const auto& [column, heading] : header) {
    if (column >= kColumnsSearched) break;
    const std::string name = column_name(heading, kind);
    if (name == kind.columns.front()) return std::nullopt;
    if (is_first_name(name)) first = column;
    if (is_last_name(name)) last = column;
  }
  return first && last ? std::optional(NameColumns{*first, *last}) : std::nullopt;
}

// The row with the whole name in the column of the first name.
Sheet::Row with_names_joined(Sheet::Row cells, const std::optional<NameColumns>& names) {
  if (!names || !cells.contains(names->last)) return cells;
  const std::string last(trimmed(cells.extract(names->last).mapped()));
  std::string& name = cells[names->first];
  if (name == Sheet::kFailedFormula || last == Sheet::kFailedFormula) {
    name = Sheet::kFailedFormula;
  } else {
    name = std::string(trimmed(std::string(trimmed(name)) + ' ' + last));
  }
  return cells;
}

// A row such as "Total, 17": one such word, and otherwise only figures.
bool is_row_of_totals(const Sheet::Row& cells) {
  static const std::set<std::string> words{"total",  "totals",  "grand total", "subtotal", "sub-total",   "sum",
                                           "count",  "average", "summe",       "gesamt",   "gesamtsumme", "ergebnis",
                                           "totale", "totaal",  "somme",       "suma",     "合计",        "合計"};
  const auto is_figure = [](const std::string& text) {
    return text.empty() || (std::isdigit(static_cast<unsigned char>(text.front())) != 0 &&
                            text.find_first_not_of("0123456789.,: hmin") == std::string::npos);
  };
  static const std::set<std::string> counted_things{"people", "persons", "staff",    "attendees", "families",
                                                    "rooms",  "seats",   "meetings", "hours",     "minutes"};
  std::size_t labels = 0;
  for (const auto& [column, cell] : cells) {
    std::string text = cell == Sheet::kFailedFormula ? "" : folded(cell);
    // "Total staff", or "32 people"
    if (const std::size_t space = text.rfind(' ');
        space != std::string::npos && counted_things.contains(replaced(text.substr(space + 1), ":", "")))
      text.erase(space);
    // "Total:", or "Total: 32"
    if (const std::size_t colon = text.find(':');
        colon != std::string::npos && !is_figure(text) &&
        is_figure(std::string(trimmed(std::string_view(text).substr(colon + 1)))))
      text.erase(colon);
    if (!is_figure(text) && (!words.contains(text) || ++labels > 1)) return false;
  }
  return labels == 1;
}

struct Header {
  std::size_t row = 0;
  std::size_t known_columns = 0;
};

// The first of the top rows that names the most columns.
Header find_header(const Sheet& sheet, const SheetKind& kind) {
  Header best;
  std::size_t searched = 0;
  for (const auto& [number, cells] : sheet.rows()) {
    if (++searched > kRowsSearched) break;
    const auto known = static_cast<std::size_t>(std::count_if(
                           cells.begin(), cells.lower_bound(kColumnsSearched),
                           [&](const auto& cell) { return is_in(column_name(cell.second, kind), kind.columns); })) +
                       (name_columns(cells, kind) ? 1 : 0);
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
    const bool known = is_in(key, kind.columns);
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
  Sheet::Row headings = sheet.rows().at(header.row);
  const std::optional<NameColumns> names = name_columns(headings, kind);
  if (names) {
    headings.erase(names->last);
    headings[names->first] = kind.columns.front();
  }
  const Sheet::Row keys = read_header(headings, kind, list);
  const auto has_column = [&](const std::string& name) { return is_in(name, keys, &Sheet::Row::value_type::second); };
  if (problems.count() == before && !kind.one_of.empty() && std::ranges::none_of(kind.one_of, has_column) &&
      sheet.rows().rbegin()->first > header.row)
    list.complain(
        fmt::format("there is no column \"{}\". Add one, with all of a row's names in one cell, as `Ana; Raj`.",
                    kind.one_of.front()));
  if (problems.count() > before) return list;  // Every row would only repeat it.
  for (const auto& [number, cells] : sheet.rows()) {
    if (number <= header.row || cells == sheet.rows().at(header.row) ||
        std::ranges::all_of(cells, [](const auto& cell) { return folded(cell.second).empty(); }))
      continue;
    if (is_row_of_totals(cells)) {
      problems.notice(sheet.place(number),
                      "this row looks like a total, and is skipped. If it is none, give it a longer name.");
      continue;
    }
    const std::size_t before_the_row = problems.count();
    const auto name = std::ranges::find(keys, kind.columns.front(), &Sheet::Row::value_type::second);
    if (name != keys.end() && sheet.is_merged_from_above(number, name->first))
      problems.add(
          sheet.place(number),
          fmt::format(
              "its \"{}\" is merged with the row above. Give each entry one row, with several names in one cell.",
              name->second));
    read_row(with_names_joined(cells, names), headings, keys, is_workbook,
             list.children.emplace_back(
                 Field{.problems = &problems, .place = sheet.place(number), .kind = Field::Kind::map}));
    list.children.back().is_faulty = problems.confine(before_the_row);
  }
  return list;
}

}  // namespace almanac
