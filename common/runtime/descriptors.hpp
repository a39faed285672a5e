#pragma once

#include <cstddef>

namespace almanac {

// Raises the limit on open files, and fails if a process with this many peers would still run out. ZeroMQ would abort
// then.
void secure_descriptors(std::size_t peers);

}  // namespace almanac
