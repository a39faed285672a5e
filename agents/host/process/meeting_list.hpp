#pragma once

#include <string>

#include "proto/config.pb.h"

namespace almanac {

// What a host is about to negotiate, and with whom, for its people to read before they start it.
std::string meeting_list(const proto::NodeConfig& config);

}  // namespace almanac
