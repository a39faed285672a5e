#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace almanac {

// An iCalendar text with only what says when its owner is busy: no title, notes, place, people or alarm. The events
// for which `is_kept` holds, by UID, stay whole.
//
// Invariant: `read_contents` finds the same times in it as in the original. For that, a title and each address that has
// declined leave a 32-bit checksum behind.
std::string redacted(std::string_view calendar, const std::function<bool(const std::string& uid)>& is_kept);

// The properties that hold those checksums, in lower case.
constexpr std::string_view kTitleChecksum = "x-almanac-title";
constexpr std::string_view kDeclinedChecksum = "x-almanac-declined";

}  // namespace almanac
