#pragma once

#include "common/compile/layout/draft.hpp"

namespace almanac {

// Gives a meeting the rooms that would do: those that it names or that are in its attendees' offices, if they have what
// it needs. It must have its attendees.
void add_rooms(Draft& draft, const Team::Request& request, const FieldPath& path, Meeting& meeting);

}  // namespace almanac
