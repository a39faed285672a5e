#pragma once

#include "common/formats/plans/field.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// A meeting's `repeat`; nothing if it has none, or says "no". `daily` is left without days.
std::optional<Repeat> read_repeat(const Field* field);

}  // namespace almanac
