#pragma once

#include "common/support/files.hpp"

namespace almanac {

struct NetworkOptions {
  Path netrc;                   // By default ~/.netrc.
  Path ca_file;                 // The certificates to trust, in place of the system's.
  double timeout_seconds = 60;  // For one request.
};

}  // namespace almanac
