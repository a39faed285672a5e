#pragma once

#include <functional>

#include "common/runtime/switchboard.hpp"

namespace almanac {

// The simulator on a perfect network: runs a crew that holds every agent, with no links and no serialising.
// `should_wind_up` is asked now and then. Returns how many messages were sent.
std::uint64_t run_in_process(const proto::NodeConfig& config, Crew& crew,
                             const std::function<bool()>& should_wind_up = {}, Wiretap* wiretap = nullptr);

}  // namespace almanac
