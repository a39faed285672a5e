#pragma once

#include "common/model/schedule.hpp"
#include "proto/config.pb.h"
#include "proto/report.pb.h"

namespace almanac {

proto::Standing to_message(const Standing& standing);
Standing from_message(const proto::Standing& standing);

// The schedule as the synchronizer knows it: welfare as reported, and the reasons that the events gave.
Schedule reported_schedule(const proto::NodeConfig& hub, const proto::Result& result);

// The little that the synchronizer knows of the instance: no attendees, preferences or busy time.
Instance known_names(const proto::NodeConfig& hub);

}  // namespace almanac
