#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// An invitation names the meetings that it follows. If one of its readers has been taken off such a meeting, this makes
// it name that meeting by the title that they knew. The meetings must have their UIDs.
void keep_to_known_titles(Instance& instance);

}  // namespace almanac
