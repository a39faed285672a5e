#pragma once

#include <cstddef>

namespace almanac {

// Raises the limit on open files, or fails if a process with this many peers cannot fit: ZeroMQ aborts when it runs
// out.
void secure_descriptors(std::size_t peers);

}  // namespace almanac
