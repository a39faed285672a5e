#pragma once

#include <optional>
#include <string>

#include "proto/config.pb.h"

namespace almanac {

// The organiser writes a host's bundle, and is not trusted with its calendars. So the host checks that all it will act
// on agrees with what its fingerprint covers, and that none of its people's offers could leave it unmasked.
// Returns what is wrong, as a phrase.
std::optional<std::string> fault_in_sealing(const proto::NodeConfig& config);

}  // namespace almanac
