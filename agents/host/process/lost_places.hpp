#pragma once

#include "common/model/previous.hpp"
#include "common/runtime/agent.hpp"
#include "proto/config.pb.h"
#include "proto/report.pb.h"

namespace almanac {

// Throws RunError if going on without the `absent` agents has cost a meeting its place, or an attendee, that it had.
// Skipping a host is for first plans: in a re-planning it would take away what people already have in their calendars.
void refuse_to_lose_places(const proto::NodeConfig& hub, const proto::Result& result, const Absentees& absent,
                           const Previous& previous);

}  // namespace almanac
