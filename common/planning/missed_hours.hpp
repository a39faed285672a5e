#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// Why these people's hours leave a meeting no start, and how near they come: "Ana works 09:00-17:00 in Los Angeles and
// Bo in Berlin; they miss by an hour". Nothing if the hours are not known, or are not the cause.
std::optional<std::string> how_hours_miss(const Instance& instance, const Meeting& meeting,
                                          std::span<const PersonId> people);

// Those of the people who have no hours at all on their own date at that slot, as when they are away.
std::vector<std::string> who_has_the_day_off(const Instance& instance, std::span<const PersonId> people, Slot slot);

// A hint if the slots cut into the time that these people share: "; a finer `slot`, such as 30m, would give it more
// time".
std::string finer_slot_hint(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people);

}  // namespace almanac
