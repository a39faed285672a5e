#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace almanac {

// For comparing what people type: the same whatever the letter case, the form of accents, or the kind of spaces.
std::string folded(std::string_view text);

// With accents in one form (NFC), so that a title keeps its id and UID on whichever system it is saved.
std::string composed(std::string_view text);

// From 1, for a month's name or its abbreviation in a common European language.
std::optional<int> month_named(const std::string& word);

}  // namespace almanac
