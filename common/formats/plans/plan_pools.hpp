#pragma once

#include "common/formats/plans/directory.hpp"
#include "common/model/instance.hpp"

namespace almanac {

// Reads a meeting's `choose`, once its attendees are known: "2 of Ana, Raj, Mei", or several such.
void read_choose(const Field& field, Directory& people, Meeting& meeting);

}  // namespace almanac
