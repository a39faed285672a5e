#pragma once

#include <string>

#include "agents/strategies/options.hpp"
#include "proto/settings.pb.h"

namespace almanac {

StrategyOptions alma_options();

// The values that the thesis found by tuning.
proto::AlmaSettings tuned_alma_settings();

// The flags that give these settings.
std::string alma_flags(const proto::AlmaSettings& alma);

}  // namespace almanac
