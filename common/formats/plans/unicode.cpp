#include "common/formats/plans/unicode.hpp"

#include <uchardet/uchardet.h>
#include <unicode/dtfmtsym.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string guessed_code_page(const std::string& bytes) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

std::string normalized(std::string_view text, const icu::Normalizer2* (*form)(UErrorCode&)) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString original =
      icu::UnicodeString::fromUTF8({text.data(), static_cast<std::int32_t>(text.size())});
  std::string result;
  return form(status)->normalize(original, status).toUTF8String(result);
}

bool is_high(unsigned char byte) { return byte >= 0x80; }

// A few accents among Latin letters are too little for a detector to go by; whole words of other bytes are not.
bool looks_latin(std::string_view bytes) {
  return std::search_n(bytes.begin(), bytes.end(), 4, true, [](char byte, bool) { return is_high(byte); }) ==
         bytes.end();
}

SourceText decode_code_page(std::string name, std::string bytes, const Problems& problems,
                            const std::vector<std::string>& expected) {
  const bool marked = bytes.starts_with("\xEF\xBB\xBF");
  SourceText source = narrowed_source(std::move(name), std::move(bytes));
  if (source.text.starts_with("PK\3\4") || source.text.find('\0') != std::string::npos) {
    throw InputError("{}:1: this is not a text file. If it is a workbook, save it as CSV.", source.name);
  }
  const std::optional<std::size_t> stray = find_invalid_utf8(source.text);
  if (!stray) return source;
  const bool latin = looks_latin(source.text);
  // One that starts out as UTF-8 is damaged, and in no code page.
  const bool damaged = marked || (latin && std::ranges::any_of(source.text.substr(0, *stray), is_high));
  if (damaged) return decode_source(source.name, std::move(source.text));
  std::vector<std::string> code_pages{"WINDOWS-1252", "MACINTOSH",    "WINDOWS-1250", "IBM850",
                                      "WINDOWS-1251", "WINDOWS-1254", "CP932",        "GB18030"};
  code_pages.insert(latin ? code_pages.end() : code_pages.begin(), guessed_code_page(source.text));
  std::optional<SourceText> best;
  std::pair<std::ptrdiff_t, std::string> best_fit{-1, ""};
  for (const std::string& code_page : code_pages) {
    const std::optional<std::string> text =
        code_page.empty() ? std::nullopt : transcoded(source.text, code_page.c_str());
    if (!text) continue;
    const std::string plain = folded(*text);
    const auto names = std::ranges::count_if(
        expected, [&](const std::string& word) { return plain.find(folded(word)) != std::string::npos; });
    if (names <= best_fit.first) continue;
    best_fit = {names, code_page};
    best = {source.name, *text};
  }
  if (!best) return decode_source(source.name, std::move(source.text));
  problems.notice(source.name, fmt::format("not UTF-8, so it is read as {}. If names look wrong, save it as UTF-8.",
                                           best_fit.second));
  return *best;
}

}  // namespace

std::string folded(std::string_view text) {
  std::string plain = normalized(text, icu::Normalizer2::getNFKCCasefoldInstance);
  for (const auto& [fancy, simple] : {std::pair("–", "-"), std::pair("—", "-"), std::pair("−", "-"),
                                      std::pair("’", "'"), std::pair("\t", " "), std::pair("  ", " ")}) {
    for (std::size_t at = plain.find(fancy); at != std::string::npos; at = plain.find(fancy, at))
      plain.replace(at, std::string_view(fancy).size(), simple);
  }
  return std::string(trimmed(plain));
}

std::string composed(std::string_view text) { return normalized(text, icu::Normalizer2::getNFCInstance); }

std::optional<int> month_named(const std::string& word) {
  static const std::map<std::string, int> months = [] {
    std::map<std::string, int> names{{"mrz", 3}, {"sept", 9}};  // As Excel abbreviates them.
    for (const char* language : {"en", "de", "de_AT", "fr", "es", "it", "nl", "pt", "sv", "da", "pl"}) {
      UErrorCode status = U_ZERO_ERROR;
      const icu::DateFormatSymbols symbols(icu::Locale(language), status);
      for (const auto width : {icu::DateFormatSymbols::WIDE, icu::DateFormatSymbols::ABBREVIATED}) {
        std::int32_t count = 0;
        const icu::UnicodeString* list = symbols.getMonths(count, icu::DateFormatSymbols::FORMAT, width);
        for (int month = 0; month < count; ++month) {
          std::string name;
          std::erase(list[month].toUTF8String(name), '.');
          names.try_emplace(folded(name), month + 1);
        }
      }
    }
    return names;
  }();
  const auto found = months.find(word);
  return found == months.end() ? std::nullopt : std::optional(found->second);
}

SourceText decode_any_text(std::string name, std::string bytes, const Problems& problems,
                           const std::vector<std::string>& expected) {
  SourceText source = decode_code_page(std::move(name), std::move(bytes), problems, expected);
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
