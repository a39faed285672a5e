#pragma once

#include <string>

#include "common/runtime/conversions.hpp"
#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

constexpr std::uint32_t kConfigVersion = 1;

// Reads a process's configuration: JSON, or the binary form in which the launcher hands it over.
proto::NodeConfig read_config(const Path& path);

std::string config_to_json(const proto::NodeConfig& config);

}  // namespace almanac
