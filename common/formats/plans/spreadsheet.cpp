#include "common/formats/plans/spreadsheet.hpp"

#include <csv.h>

#include <algorithm>
#include <map>

#include "common/formats/plans/unicode.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

struct Row {
  std::size_t line = 0;
  std::vector<std::string> cells;
};

// Feeds libcsv a line at a time, so that each row knows where it began.
class RowReader {
 public:
  RowReader(std::string_view text, char separator, std::size_t most_rows) {
    csv_parser parser{};
    csv_init(&parser, 0);
    csv_set_delim(&parser, separator);
    csv_set_space_func(&parser, [](unsigned char c) { return static_cast<int>(c == ' '); });
    while (!text.empty() && rows.size() < most_rows) {
      const std::size_t end = std::min(text.size() - 1, text.find('\n')) + 1;
      ++line_;
      if (row_.line == 0 && !trimmed(text.substr(0, end)).empty()) row_.line = line_;
      csv_parse(&parser, text.data(), end, &on_cell, &on_row, this);
      if (text[end - 1] != '\n') csv_parse(&parser, "\n", 1, &on_cell, &on_row, this);
      text.remove_prefix(end);
    }
    unfinished_line = text.empty() ? row_.line : 0;
    csv_free(&parser);
  }

  std::vector<Row> rows;
  std::size_t unfinished_line = 0;  // Where a quote opens that never closes.

 private:
  static void on_cell(void* bytes, std::size_t size, void* self) {
    const std::string_view cell = trimmed({size == 0 ? "" : static_cast<const char*>(bytes), size});
    static_cast<RowReader*>(self)->row_.cells.emplace_back(folded(cell).empty() ? "" : cell);
  }
  static void on_row(int /*terminator*/, void* self) {
    auto& reader = *static_cast<RowReader*>(self);
    Row row = std::exchange(reader.row_, {});
    if (!std::ranges::all_of(row.cells, &std::string::empty)) reader.rows.push_back(std::move(row));
  }

  Row row_;
  std::size_t line_ = 0;
};

// "Duration (min)" is "length".
std::string column_name(const std::string& heading) {
  static const std::map<std::string, std::string> synonyms{{"meeting", "title"},
                                                           {"subject", "title"},
                                                           {"name", "title"},
                                                           {"duration", "length"},
                                                           {"minutes", "length"},
                                                           {"participants", "attendees"},
                                                           {"people", "attendees"},
                                                           {"required", "attendees"},
                                                           {"required_attendees", "attendees"},
                                                           {"optional_attendees", "optional"},
                                                           {"room", "rooms"}};
  std::string name = folded(heading);
  for (const std::string_view unit : {"(min)", "(minutes)", ":"}) {
    if (name.ends_with(unit)) name.resize(name.size() - unit.size());
  }
  name = plain_key(name);
  return synonyms.contains(name) ? synonyms.at(name) : name;
}

struct Layout {
  char separator = ',';
  std::size_t header = 0;
  std::ptrdiff_t known_columns = 0;
};

Layout find_layout(const SourceText& source, const std::vector<std::string>& columns) {
  constexpr std::size_t kRowsSearched = 30;
  Layout best;
  for (const char separator : {',', ';', '\t', '|'}) {
    const std::vector<Row> rows = RowReader(source.text, separator, kRowsSearched).rows;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const auto known = std::ranges::count_if(
          rows[row].cells, [&](const std::string& cell) { return std::ranges::count(columns, column_name(cell)) > 0; });
      if (known > best.known_columns) best = {separator, row, known};
    }
  }
  if (best.known_columns >= 2) return best;
  throw InputError(
      "{}:1: none of the first rows names the columns. Add one with title, length and attendees; the others are {}.",
      source.name, listed(std::span(columns).subspan(3), columns.size()));
}

// Empty for a column that is not read.
std::vector<std::string> read_header(const Row& header, const std::vector<std::string>& columns, const Field& sheet,
                                     const std::string& place) {
  std::vector<std::string> keys;
  for (const std::string& heading : header.cells) {
    const std::string key = column_name(heading);
    const bool known = std::ranges::count(columns, key) > 0;
    if (known && std::ranges::count(keys, key) > 0)
      sheet.problems->add(place, fmt::format("two columns stand for \"{}\". Keep one.", key));
    keys.push_back(known ? key : "");
    if (known || heading.empty()) continue;
    if (const std::string hint = suggestion(key, columns); !hint.empty()) {
      sheet.problems->add(place, fmt::format("unknown column {}.{} If not, rename it.", in_quotes(heading), hint));
    } else {
      sheet.problems->notice(place, fmt::format("the column {} is not read.", in_quotes(heading)));
    }
  }
  return keys;
}

}  // namespace

Field read_spreadsheet(const Path& path, const std::vector<std::string>& columns,
                       const std::vector<std::string>& expected, Problems& problems) {
  const SourceText source = decode_any_text(shown(path), read_file(path, kLargestYamlFile), problems, expected);
  const auto place = [&](std::size_t line) { return fmt::format("{}:{}", source.name, line); };
  const Layout layout = find_layout(source, columns);
  const RowReader reader(source.text, layout.separator, SIZE_MAX);
  if (reader.unfinished_line > 0)
    problems.add(place(reader.unfinished_line),
                 "a quote opens in this row and never closes. Close it, or save the file again.");

  const Row& header = reader.rows[layout.header];
  Field sheet{.problems = &problems, .place = place(header.line), .kind = Field::Kind::list};
  const std::size_t before = problems.count();
  const std::vector<std::string> keys = read_header(header, columns, sheet, sheet.place);
  if (problems.count() > before) return sheet;  // Every row would only repeat it.
  for (const Row& row : std::span(reader.rows).subspan(layout.header + 1)) {
    if (row.cells == header.cells) continue;
    Field& entry =
        sheet.children.emplace_back(Field{.problems = &problems, .place = place(row.line), .kind = Field::Kind::map});
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (row.cells[column].empty()) continue;
      if (column >= keys.size() || header.cells[column].empty()) {
        if (column > 0)
          entry.complain("this row has a cell under no heading. Put quotes around a cell that holds the separator.");
      } else if (!keys[column].empty()) {
        entry.children.push_back({&problems, entry.place, keys[column], Field::Kind::text, row.cells[column]});
      }
    }
  }
  return sheet;
}

}  // namespace almanac
