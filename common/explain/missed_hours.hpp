#pragma once

#include "common/model/instance.hpp"
#include "common/model/reason.hpp"

namespace almanac {

// Why these people's hours leave a meeting no start, and how near they come: "Ana works 09:00-17:00 in Los Angeles and
// Bo in Berlin; they miss by an hour". No reason if the hours are not known, or are not the cause.
Reason how_hours_miss(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people);

// Why a start is outside these people's hours: it is a day off, or another time of day. `time` is what to call it.
Reason why_outside_hours(const Instance& instance, std::span<const PersonId> people, Slot start, Why time);

// A hint if the slots cut into the time that these people share: "; a finer `slot`, such as 30m, would give it more
// time".
Reason finer_slot_hint(const Instance& instance, const Meeting& meeting, std::span<const PersonId> people);

// What to add to a phrase about a meeting's dates, if their beginning is no longer open.
Why from_now_on(const Instance& instance, const Meeting& meeting);

}  // namespace almanac
