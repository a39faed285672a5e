#pragma once

#include <cstdint>

namespace almanac {

// From the system's secure source; never 0.
std::uint64_t random_id();

}  // namespace almanac
