#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// A person or room that is held back is never taken to be free. So this holds back each meeting that needs them, or
// that has booked them for a seat or as its room. Elsewhere a guest keeps only the start that they were sent, and
// nobody can be chosen or booked anew.
void spread_holding_back(Instance& instance);

}  // namespace almanac
