#pragma once

#include <string>

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"
#include "launcher/inspect/trace/trace.hpp"

namespace almanac {

// One page that works offline. If the trace is not empty, the page has a player.
std::string report_html(const Instance& instance, const Schedule& schedule, Trace& trace);

}  // namespace almanac
