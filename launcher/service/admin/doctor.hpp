#pragma once

#include <vector>

#include "common/support/files.hpp"

namespace almanac::service {

struct Diagnosis {
  std::vector<std::string> faults;  // Each with its cure.
  std::vector<std::string> advice;
  std::string summary;
};

// Checks a data folder as of one moment, and changes nothing. It asks no server.
Diagnosis diagnose(const Path& data);

}  // namespace almanac::service
