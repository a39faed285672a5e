#include "common/team/unicode.hpp"

#include <unicode/dtfmtsym.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <utility>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string normalized(std::string_view text, const icu::Normalizer2* (*form)(UErrorCode&)) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString original =
      icu::UnicodeString::fromUTF8({text.data(), static_cast<std::int32_t>(text.size())});
  std::string result;
  return form(status)->normalize(original, status).toUTF8String(result);
}

}  // namespace

std::string folded(std::string_view text) {
  const bool is_ascii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
  std::string plain = is_ascii ? lower_case(text) : normalized(text, icu::Normalizer2::getNFKCCasefoldInstance);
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
        for (int month = 0; const icu::UnicodeString& wide : std::span(list, count)) {
          std::string name;
          std::erase(wide.toUTF8String(name), '.');
          names.try_emplace(folded(name), ++month);
        }
      }
    }
    return names;
  }();
  const auto found = months.find(word);
  return found == months.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace almanac
