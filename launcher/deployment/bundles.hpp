#pragma once

#include "launcher/deployment/hosts.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

struct Deployment {
  const Instance& instance;
  RunRequest request;
  Hosts hosts;
  bool encrypted = true;
};

// Writes a directory for each host, and the files for Slurm and Compose. Returns a table of who went where.
std::string write_bundles(const Deployment& deployment, const Path& directory);

}  // namespace almanac
