#pragma once

#include "launcher/deployment/host_configs.hpp"

namespace almanac {

// Writes a directory for each host, and the files for Slurm and Compose. Returns a table of who went where.
std::string write_bundles(const Deployment& deployment, const Path& directory);

}  // namespace almanac
