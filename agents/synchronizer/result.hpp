#pragma once

#include "common/model/schedule.hpp"
#include "common/model/timetable.hpp"
#include "proto/config.pb.h"
#include "proto/report.pb.h"

namespace almanac {

proto::Standing to_message(const Standing& standing);
Standing from_message(const proto::Standing& standing);

// The schedule as the synchronizer knows it: welfare as reported, and the reasons that the events gave.
Schedule reported_schedule(const proto::NodeConfig& hub, const proto::Result& result);

// What the synchronizer can say of the result. It does not know who attends.
Timetable reported_timetable(const proto::NodeConfig& hub, const proto::Result& result);

}  // namespace almanac
