#pragma once

#include <string>

#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Reads a process's configuration: JSON, or the binary form in which the launcher hands it over.
// One of an earlier version is converted.
proto::NodeConfig read_config(const Path& path);

// Whether the places name only slots, and at the hub only agents, that the configuration has.
bool are_sound(const proto::Places& places, const proto::NodeConfig& config);

// A configuration, or a part of one.
std::string to_json(const google::protobuf::Message& config);

}  // namespace almanac
