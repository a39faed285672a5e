#pragma once

#include <string>

#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Reads a process's configuration: JSON, or the binary form in which the launcher hands it over.
// One of an earlier version is converted.
proto::NodeConfig read_config(const Path& path);

std::string config_to_json(const proto::NodeConfig& config);

}  // namespace almanac
