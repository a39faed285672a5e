#pragma once

#include "common/compile/layout/draft.hpp"

namespace almanac {

// Gives a meeting those who must come, those who may, and those who may be chosen; and its owner and its quorum.
void add_attendees(Draft& draft, const Team::Request& request, const FieldPath& path, Meeting& meeting);

}  // namespace almanac
