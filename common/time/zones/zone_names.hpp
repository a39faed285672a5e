#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace almanac {

// The names that programs give to time zones. All match loosely: letter case, spaces, brackets and other punctuation do
// not matter, and "and" is "&".

// The IANA name for an IANA name, a Windows name, one of Outlook's display names, or a list of cities.
std::optional<std::string> iana_name_for(std::string_view name);

// The seconds ahead of UTC in "GMT+0100", "UTC-4" or "(UTC+05:30)". The sign is not reversed, as it is in Etc/GMT+1.
std::optional<int> fixed_offset_in(std::string_view name);

// The IANA name for an abbreviation such as PST, if it has only one common meaning.
std::optional<std::string> zone_abbreviated(std::string_view name);

// Whether it is one of Outlook's names for a zone that it has no name for.
bool is_custom_zone(std::string_view name);

// ` Did you mean "Europe/Vienna"?`, or nothing.
std::string zone_suggestion(std::string_view name);

}  // namespace almanac
