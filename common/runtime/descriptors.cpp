#include "common/runtime/descriptors.hpp"

#include <sys/resource.h>

#include "common/support/errors.hpp"

namespace almanac {

void secure_descriptors(std::size_t peers) {
  const rlim_t needed = 2 * peers + 32;  // A connection and a signal for each peer.
  rlimit limit{};
  if (::getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  if (limit.rlim_max < needed) {
    throw RunError(
        "a process of this run needs {} file descriptors, but the limit is {}. Raise it (ulimit -n), or use fewer "
        "processes: --processes 2, or --in-process.",
        needed, limit.rlim_max);
  }
  limit.rlim_cur = limit.rlim_max;
  ::setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace almanac
