#pragma once

#include <cstddef>
#include <cstdint>

// What almanac accepts; docs/formats.md states these.
namespace almanac::limits {

constexpr std::size_t kFileBytes = std::size_t{1} << 30U;
constexpr std::size_t kNesting = 16;
constexpr std::size_t kListItems = 1'000'000;  // People, meetings, rooms, and any other list.
constexpr std::size_t kNameBytes = 1'000;
constexpr std::size_t kNotesBytes = 10'000;
constexpr std::size_t kOccurrences = 100'000;  // Of all series together.
constexpr std::size_t kPools = 6;              // Of one meeting.
constexpr std::int32_t kPlanDays = 731;
constexpr std::int32_t kSlots = 1'000'000;
constexpr double kBonus = 1e6;  // Of one meeting.
constexpr double kBonusInAll = 1e9;
constexpr std::int32_t kSlotsPerDay = 86'400;

}  // namespace almanac::limits
