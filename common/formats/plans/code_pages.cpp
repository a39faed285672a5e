#include "common/formats/plans/code_pages.hpp"

#include <fmt/format.h>
#include <uchardet/uchardet.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>
#include <unicode/uscript.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <regex>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

constexpr std::size_t kSampleBytes = 200'000;

std::string guessed_code_page(const std::string& bytes) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

bool is_high(unsigned char byte) { return byte >= 0x80; }

// A code page of two bytes to a character, and the first bytes of its punctuation and its everyday characters.
struct WidePage {
  const char* name;
  std::array<std::pair<int, int>, 2> usual_leads;
  int least_trail;
};
constexpr std::array<WidePage, 4> kWidePages{{{"GB18030", {{{0xA1, 0xA3}, {0xB0, 0xD7}}}, 0xA1},
                                              {"CP949", {{{0xA1, 0xA3}, {0xB0, 0xC8}}}, 0xA1},
                                              {"CP932", {{{0x81, 0x83}, {0x87, 0x98}}}, 0x40},
                                              {"BIG5", {{{0xA1, 0xA2}, {0xA4, 0xC6}}}, 0x40}}};

// How many characters it has in that code page, if nine in ten are everyday ones.
std::size_t everyday_characters(std::string_view bytes, const WidePage& page) {
  std::size_t usual = 0;
  std::size_t rare = 0;
  for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
    if (!is_high(bytes[at])) continue;
    const int lead = static_cast<unsigned char>(bytes[at]);
    const int trail = static_cast<unsigned char>(bytes[++at]);
    const auto holds_lead = [&](std::pair<int, int> range) { return lead >= range.first && lead <= range.second; };
    ++(std::ranges::any_of(page.usual_leads, holds_lead) && trail >= page.least_trail ? usual : rare);
  }
  return usual >= 9 * rare ? usual : 0;
}

// Text in the wrong alphabet has words that no language has: capitals in the middle, two scripts, or accents only.
bool has_likely_words(const std::string& text) {
  const icu::UnicodeString wide = icu::UnicodeString::fromUTF8(text.substr(0, kSampleBytes));
  UErrorCode status = U_ZERO_ERROR;
  int accents = 0;
  int symbols = 0;
  for (int at = 0; at + 1 < wide.length(); ++at) {
    const UChar32 one = wide[at];
    const UChar32 next = wide[at + 1];
    const bool is_letter = u_isalpha(one) != 0;
    const UScriptCode script = uscript_getScript(one, &status);
    const bool is_symbol = one >= 0x80 && !is_letter && script == USCRIPT_COMMON && u_isUWhiteSpace(one) == 0;
    accents = one >= 0x80 && is_letter && script == USCRIPT_LATIN ? accents + 1 : 0;
    symbols = is_symbol && u_ispunct(one) == 0 ? symbols + 1 : 0;
    if (accents > 3 || (symbols > 0 && next >= 0x80 && u_isUWhiteSpace(next) == 0) ||
        (one >= 0x80 && u_iscntrl(one) != 0))
      return false;
    const bool is_inside = one >= 0x80 && at > 0 && u_isalpha(wide[at - 1]) != 0 && u_isalpha(next) != 0;
    const bool may_join =
        u_isUWhiteSpace(one) != 0 ||
        std::u32string_view(U"’‘´–—…·\u00AD").find(static_cast<char32_t>(one)) != std::u32string_view::npos;
    if (is_inside && (is_letter ? u_isupper(one) != 0 && u_islower(next) != 0 : script == USCRIPT_COMMON && !may_join))
      return false;
    if (!is_letter || u_isalpha(next) == 0 || (one < 0x80 && next < 0x80)) continue;
    if ((u_islower(one) != 0 && one != U'ß' && u_isupper(next) != 0) || script != uscript_getScript(next, &status))
      return false;
  }
  return true;
}

struct Reading {
  std::string code_page;
  std::string text;
  std::ptrdiff_t names = 0;
  std::size_t wide_characters = 0;
  bool is_likely = false;
};

// Those that show the most of the names, the usual code pages first.
std::vector<Reading> best_readings(const std::string& bytes, const std::vector<std::string>& names,
                                   bool& names_decide) {
  std::vector<std::string> code_pages{"WINDOWS-1252",           "MACINTOSH",   "WINDOWS-1250", "IBM850", "WINDOWS-1254",
                                      guessed_code_page(bytes), "WINDOWS-1251"};
  for (const WidePage& page : kWidePages) code_pages.emplace_back(page.name);
  std::vector<Reading> readings;
  for (const std::string& code_page : code_pages) {
    const std::optional<std::string> text = code_page.empty() ? std::nullopt : transcoded(bytes, code_page.c_str());
    if (!text) continue;
    Reading& reading = readings.emplace_back(Reading{code_page, *text});
    const std::string plain = folded(*text);
    reading.names =
        std::ranges::count_if(names, [&](const std::string& name) { return plain.find(name) != std::string::npos; });
    const auto* wide = std::ranges::find(kWidePages, code_page, &WidePage::name);
    reading.wide_characters = wide == kWidePages.end() ? 0 : everyday_characters(bytes, *wide);
    const bool is_alphabet = icu::UnicodeString::fromUTF8(*text).length() == std::ssize(bytes);
    reading.is_likely = is_alphabet ? has_likely_words(*text) : reading.wide_characters > 0;
  }
  std::ptrdiff_t most = 0;
  for (const Reading& reading : readings) most = std::max(most, reading.names);
  std::erase_if(readings, [&](const Reading& reading) { return reading.names < most; });
  names_decide = most > 0;
  return readings;
}

// The lines that are not ASCII, up to a size.
std::string sample_of(std::string_view bytes) {
  std::string sample;
  while (!bytes.empty() && sample.size() < kSampleBytes) {
    const std::string_view line = bytes.substr(0, std::min(kSampleBytes, bytes.find_first_of("\r\n")));
    if (std::ranges::any_of(line, is_high)) sample.append(line).append("\n");
    bytes.remove_prefix(std::min(bytes.size(), line.size() + 1));
  }
  return sample;
}

// Whether most of what is not ASCII is sound UTF-8, which text in a code page hardly ever is.
bool is_damaged_utf8(std::string_view sample) {
  std::size_t strays = 0;
  bool has_run = false;
  for (std::string_view rest = sample; const std::optional<std::size_t> stray = find_invalid_utf8(rest); ++strays) {
    has_run = has_run || (*stray == 0 && strays > 0);
    rest.remove_prefix(*stray + 1);
  }
  const std::size_t sound = std::ranges::count_if(sample, is_high) - strays;
  return sound >= (has_run ? 8 : 2) * strays;
}

std::optional<std::string> likely_code_page(const std::string& sample, const std::vector<std::string>& expected) {
  constexpr std::size_t kMostNames = 200;
  std::vector<std::string> names;
  for (const std::string& name : expected) {
    if (names.size() < kMostNames && std::ranges::any_of(name, is_high)) names.push_back(folded(name));
  }
  if (is_damaged_utf8(sample)) return std::nullopt;
  bool names_decide = false;
  std::vector<Reading> readings = best_readings(sample, names, names_decide);
  if (readings.empty()) return std::nullopt;
  const std::string usual = readings.front().code_page;
  std::erase_if(readings, [](const Reading& reading) { return !reading.is_likely; });
  // Lone accents among Latin letters say little, but no other kind of text has only those.
  const bool lone_accents =
      std::ranges::adjacent_find(sample, [](char a, char b) { return is_high(a) && is_high(b); }) == sample.end();
  if (lone_accents && !names_decide)
    return readings.empty() || readings.front().wide_characters > 0 ? usual : readings.front().code_page;
  if (readings.empty()) return names_decide ? std::optional(usual) : std::nullopt;
  if (names_decide || readings.back().wide_characters == 0) return readings.front().code_page;

  // Korean always passes for Chinese, but Chinese of some length never keeps within the range of Korean.
  constexpr std::size_t kConvincingLength = 12;
  std::vector<Reading> wide;
  std::ranges::copy_if(readings, std::back_inserter(wide),
                       [](const Reading& reading) { return reading.wide_characters > 0; });
  const bool is_long = wide.front().wide_characters >= kConvincingLength;
  if (is_long && is_in("CP949", wide, &Reading::code_page)) return "CP949";
  if (wide.size() == 1 && (is_long || readings.size() == 1)) return wide.front().code_page;
  // A Latin word with two accents in a row may pass for one character.
  const bool has_latin = readings.front().code_page == "WINDOWS-1252";
  return has_latin && std::search_n(sample.begin(), sample.end(), 4, true,
                                    [&](char byte, bool) { return is_high(byte); }) == sample.end()
             ? std::optional(usual)
             : std::nullopt;
}

SourceText decode_code_page(std::string name, std::string bytes, const Problems& problems, const EncodingHints& hints) {
  const bool marked = bytes.starts_with("\xEF\xBB\xBF");
  SourceText source = narrowed_source(std::move(name), std::move(bytes));
  if (source.text.starts_with("PK\3\4") || source.text.find('\0') != std::string::npos)
    throw InputError("{}:1: this is not a text file. Save it as plain text, in UTF-8.", source.name);
  const std::optional<std::size_t> stray = find_invalid_utf8(source.text);
  if (!stray) return source;
  const std::string sample = sample_of(source.text);
  if (marked || hints.stated == "UTF-8") return decode_source(source.name, std::move(source.text));
  const std::optional<std::string> code_page =
      hints.stated.empty() ? likely_code_page(sample, hints.names) : hints.stated;
  const std::optional<std::string> text = code_page ? transcoded(source.text, code_page->c_str()) : std::nullopt;
  if (!text && !hints.stated.empty())
    throw InputError("{}: this is neither UTF-8 nor {}. Correct the plan's `encoding`, or save the file as UTF-8.",
                     source.place(*stray), hints.stated);
  if (!text) {
    throw InputError(
        "{}: this is not UTF-8, and it is not clear which code page it is in. Save it as UTF-8, or name its code page "
        "in the plan: "
        "`encoding: GBK`, or Big5, CP949, Shift_JIS, Windows-1251 and so on.",
        source.place(*stray));
  }
  if (hints.stated.empty())
    problems.notice(
        source.name,
        fmt::format(
            "not UTF-8, so it is read as {}. If names look wrong, save it as UTF-8, or give the plan an `encoding`.",
            *code_page));
  return {source.name, *text};
}

}  // namespace

std::optional<std::string> code_page_named(const std::string& name) {
  std::string key = upper_case(name);
  std::erase_if(key, [](unsigned char c) { return std::isalnum(c) == 0; });
  // Programs that say the former write the latter, which has more characters.
  static const std::map<std::string, std::string> wider{
      {"UTF8", "UTF-8"},      {"UTF16", "UTF-8"},       {"GB2312", "GB18030"}, {"GBK", "GB18030"},
      {"EUCKR", "CP949"},     {"SHIFTJIS", "CP932"},    {"SJIS", "CP932"},     {"LATIN1", "CP1252"},
      {"ISO88591", "CP1252"}, {"MACROMAN", "MACINTOSH"}};
  if (wider.contains(key)) return wider.at(key);
  if (key.starts_with("WINDOWS")) key.replace(0, 7, "CP");
  if (parse_number<int>(key)) key.insert(0, "CP");
  return !key.empty() && transcoded("a", key.c_str()) == "a" ? std::optional(key) : std::nullopt;
}

std::string encoding_stated_in(std::string_view bytes) {
  static const std::regex line(R"(["']?encoding["']? *: *["']?([\w -]*\w))", std::regex::icase);
  for (std::size_t at = 0; at < bytes.size(); at = std::min(bytes.size(), bytes.find_first_of("\r\n", at)) + 1) {
    if (std::string_view("eE\"'").find(bytes[at]) == std::string_view::npos) continue;
    const std::string start(bytes.substr(at, 60));
    if (std::smatch match; std::regex_search(start, match, line, std::regex_constants::match_continuous))
      return code_page_named(match.str(1)).value_or("");
  }
  return "";
}

SourceText decode_any_text(std::string name, std::string bytes, const Problems& problems, const EncodingHints& hints) {
  SourceText source = decode_code_page(std::move(name), std::move(bytes), problems, hints);
  const std::string typed = std::exchange(source.text, {});
  for (std::string_view rest = typed; !rest.empty();) {
    const bool no_break = rest.starts_with("\u00A0");
    const bool lone_return = rest.starts_with('\r') && !rest.starts_with("\r\n");
    const char plain = lone_return ? '\n' : rest.front();
    source.text += no_break ? ' ' : plain;
    rest.remove_prefix(no_break ? 2 : 1);
  }
  return source;
}

}  // namespace almanac
