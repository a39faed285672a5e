#include "common/formats/sheets/workbook.hpp"

#include "common/formats/archives/zip_archive.hpp"
#include "common/formats/sheets/cell_numbers.hpp"
#include "common/formats/xml/xml_reader.hpp"
#include "common/support/errors.hpp"
#include "common/support/files.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostUnpackedBytes = std::size_t{128} << 20U;
constexpr std::size_t kEscapeLength = 7;

struct CellAddress {
  std::size_t row = 0;
  std::size_t column = 0;
};

// "AB12"
std::optional<CellAddress> address_of(std::string_view text) {
  const std::size_t letters = text.find_first_of("0123456789");
  const auto row = letters == 0 || letters > 3 ? std::nullopt : parse_number<std::uint32_t>(text.substr(letters));
  if (!row) return std::nullopt;
  std::size_t column = 0;
  for (const char letter : upper_case(text.substr(0, letters)))
    column = column * 26 + static_cast<std::size_t>(letter - 'A') + 1;
  return CellAddress{*row, column - 1};
}

// The UTF-16 code unit of an escape such as _x00E9_, if the text begins with one.
std::optional<char32_t> escape_at(std::string_view text) {
  unsigned unit = 0;
  const bool is_escape = text.starts_with("_x") && text.size() >= kEscapeLength && text[6] == '_' &&
                         std::from_chars(&text[2], &text[6], unit, 16).ptr == &text[6];
  return is_escape ? std::optional<char32_t>(unit) : std::nullopt;
}

// Excel escapes only what XML cannot hold, and an underscore before such text. Other programs escape any character.
std::string unescaped(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::optional<char32_t> code = escape_at(text);
    if (!code) plain += text.front();
    text.remove_prefix(code ? kEscapeLength : 1);
    if (!code) continue;
    if (const char32_t low = escape_at(text).value_or(0); (*code & 0xFC00U) == 0xD800 && (low & 0xFC00U) == 0xDC00) {
      code = 0x10000 + ((*code & 0x3FFU) << 10U | (low & 0x3FFU));
      text.remove_prefix(kEscapeLength);
    }
    plain += utf8_of(*code);
  }
  std::erase(plain, '\r');
  return replaced(plain, "\u00A0", " ");
}

// Collects the text of a value or a string, whose runs may each have their own font. A run in <rPh> only shows how to
// pronounce the others.
class CellText {
 public:
  void begin(std::string_view element) {
    in_phonetic_ = in_phonetic_ || element == "rPh";
    in_text_ = !in_phonetic_ && (element == "t" || element == "v");
  }
  void end(std::string_view element) {
    in_phonetic_ = in_phonetic_ && element != "rPh";
    in_text_ = false;
  }
  void add(std::string_view piece) {
    if (in_text_) text_ += piece;
  }
  std::string take() { return unescaped(std::exchange(text_, {})); }

 private:
  std::string text_;
  bool in_text_ = false;
  bool in_phonetic_ = false;
};

class WorkbookReader {
 public:
  WorkbookReader(std::string name, std::string bytes)
      : archive_(name, std::move(bytes), kMostUnpackedBytes), sheet_(std::move(name)) {
    for (const std::string& member : archive_.members()) members_[lower_case(member)] = member;
  }

  Sheet read(std::string_view wanted) {
    const std::string book = related_parts("")["officeDocument"];
    if (!lower_case(book).ends_with(".xml"))
      throw InputError("{}: this is not an Excel workbook. Save it as .xlsx or as CSV.", sheet_.name());
    std::map<std::string, std::string> parts = related_parts(book);
    const std::string sheet_id = choose_sheet(book, parts, wanted);
    if (parts.contains("styles")) read_styles(parts["styles"]);
    if (parts.contains("sharedStrings")) read_shared_strings(parts["sharedStrings"]);
    read_cells(parts[sheet_id]);
    return std::move(sheet_);
  }

 private:
  struct Cell {
    CellAddress address;
    std::string type;
    std::size_t style = 0;
    bool has_formula = false;
  };

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}: this workbook is damaged: {}. Open it and save it again.", sheet_.name(), printable(problem));
  }

  void parse(const std::string& part, const XmlHandlers& handlers) {
    const std::optional<std::string> document = archive_.unpack(members_[lower_case(part)]);
    if (!document) fail(in_quotes(part) + " is missing");
    if (const auto fault = read_xml(*document, handlers)) fail(fmt::format("in {}, {}", in_quotes(part), *fault));
  }

  // The paths that a part refers to, by id and by the last word of their type.
  std::map<std::string, std::string> related_parts(const Path& part) {
    std::map<std::string, std::string> parts;
    const std::string list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
    if (!members_.contains(lower_case(list))) return parts;
    parse(list, {.begin = [&](const XmlTag& tag) {
            sheet_.spend(1, 1, 0);
            const std::string target =
                (part.parent_path() / tag.attribute("Target")).lexically_normal().relative_path();
            const std::string type = Path(tag.attribute("Type")).filename();
            // A chart, a dialog or a macro has a tab like a worksheet's, but no table.
            if (type == "worksheet" || !lower_case(type).ends_with("sheet"))
              parts[std::string(tag.attribute("Id"))] = parts[type] = target;
          }});
    return parts;
  }

  std::string choose_sheet(const std::string& book, const std::map<std::string, std::string>& parts,
                           std::string_view wanted) {
    std::string named;
    std::string first;
    std::map<std::string, std::string> titles;
    parse(book, {.begin = [&](const XmlTag& tag) {
            if (tag.name == "workbookPr")
              from_1904_ = from_1904_ || tag.attribute("date1904") == "1" || tag.attribute("date1904") == "true";
            if (tag.name != "sheet" || !parts.contains(std::string(tag.attribute("id")))) return;
            titles[std::string(tag.attribute("id"))] = tag.attribute("name");
            if (equal_ignoring_case(trimmed(tag.attribute("name")), wanted)) named = tag.attribute("id");
            if (first.empty() && !lower_case(tag.attribute("state")).ends_with("hidden")) first = tag.attribute("id");
          }});
    if (named.empty() && first.empty()) fail("it has no sheet");
    std::string chosen = named.empty() ? first : named;
    if (titles.size() > 1) sheet_.add_to_name(printable(titles[chosen]));
    return chosen;
  }

  void read_styles(const std::string& part) {
    std::map<int, NumberKind> custom;
    std::string section;
    parse(part, {.begin =
                     [&](const XmlTag& tag) {
                       if (tag.name == "numFmts" || tag.name == "cellXfs") section = tag.name;
                       if (section.empty() || (tag.name != "numFmt" && tag.name != "xf")) return;
                       sheet_.spend(1, 1, 0);
                       const int id = parse_number<int>(tag.attribute("numFmtId")).value_or(0);
                       if (tag.name == "numFmt") custom[id] = kind_of_format(id, tag.attribute("formatCode"));
                       if (tag.name == "xf")
                         styles_.push_back(custom.contains(id) ? custom[id] : kind_of_format(id, ""));
                     },
                 .end =
                     [&](std::string_view name) {
                       if (name == section) section.clear();
                     }});
  }

  void read_shared_strings(const std::string& part) {
    CellText text;
    parse(part, {[&](const XmlTag& tag) { text.begin(tag.name); },
                 [&](std::string_view name) {
                   text.end(name);
                   if (name != "si") return;
                   sheet_.spend(1, 1, 0);
                   strings_.push_back(text.take());
                 },
                 [&](std::string_view piece) { text.add(piece); }});
  }

  // A row or a cell that gives no address follows the one before.
  void read_cells(const std::string& part) {
    CellText text;
    Cell cell;
    CellAddress next;
    const auto begin = [&](const XmlTag& tag) {
      text.begin(tag.name);
      if (tag.name == "row") next = {parse_number<std::size_t>(tag.attribute("r")).value_or(next.row + 1), 0};
      if (tag.name == "f") cell.has_formula = true;
      if (tag.name == "mergeCell") fill_down(tag.attribute("ref"));
      if (tag.name != "c") return;
      cell = {address_of(tag.attribute("r")).value_or(next), std::string(tag.attribute("t")),
              parse_number<std::size_t>(tag.attribute("s")).value_or(0)};
      next.column = cell.address.column + 1;
    };
    const auto end = [&](std::string_view name) {
      text.end(name);
      if (name == "c") sheet_.put(cell.address.row, cell.address.column, shown_text(cell, text.take()));
    };
    parse(part, {begin, end, [&](std::string_view piece) { text.add(piece); }});
  }

  std::string shown_text(const Cell& cell, std::string value) const {
    if (cell.type == "e" || (cell.has_formula && value.empty() && cell.type != "str"))
      return std::string(Sheet::kFailedFormula);
    if (value.empty() || cell.type == "str" || cell.type == "inlineStr") return value;
    if (cell.type == "b") return value == "1" ? "true" : "false";
    if (cell.type == "d") return iso_text(value);
    if (cell.type == "s") {
      const std::size_t index = parse_number<std::size_t>(trimmed(value)).value_or(SIZE_MAX);
      if (index >= strings_.size()) fail(fmt::format("row {} refers to a text that is not there", cell.address.row));
      return strings_[index];
    }
    const std::optional<double> number = parse_number<double>(trimmed(value));
    return number
               ? number_text(*number, cell.style < styles_.size() ? styles_[cell.style] : NumberKind::plain, from_1904_)
               : value;
  }

  // A strict workbook writes "2027-03-23T14:00:00", in which a Z does not mean UTC, and a time of day without a date.
  static std::string iso_text(std::string_view value) {
    if (value.ends_with('Z')) value.remove_suffix(1);
    if (value.starts_with('T') || value.starts_with("1899-")) value.remove_prefix(value.find('T') + 1);
    return std::string(value);
  }

  void fill_down(std::string_view range) {
    const auto first = address_of(range.substr(0, range.find(':')));
    const auto last = address_of(range.substr(range.find(':') + 1));
    const auto top = first && last ? sheet_.rows().find(first->row) : sheet_.rows().end();
    if (top == sheet_.rows().end() || !top->second.contains(first->column)) return;
    const std::string text = top->second.at(first->column);
    for (auto row = std::next(top); row != sheet_.rows().end() && row->first <= last->row; ++row)
      sheet_.merge_from_above(row->first, first->column, text);
  }

  ZipArchive archive_;
  std::map<std::string, std::string> members_;  // By path in lower case, since the case of a part's name means nothing.
  Sheet sheet_;
  bool from_1904_ = false;
  std::vector<NumberKind> styles_;
  std::vector<std::string> strings_;
};

}  // namespace

Sheet read_workbook(std::string name, std::string bytes, std::string_view wanted_sheet) {
  return WorkbookReader(std::move(name), std::move(bytes)).read(wanted_sheet);
}

}  // namespace almanac
