#pragma once

#include "agents/host/local_agents.hpp"
#include "common/model/timetable.hpp"
#include "common/support/files.hpp"
#include "proto/link.pb.h"

namespace almanac {

// The meetings of this host's people and rooms. One has a start if any of them takes part in it.
Timetable host_timetable(const proto::NodeConfig& config, const LocalAgents& local_agents,
                         const proto::Attendance& attendance);

// The configuration's previous schedule, completed from a schedule file that this host wrote before, if there is one.
// Only that knows for certain who here was sent what.
std::optional<Previous> previous_with_own_record(const proto::NodeConfig& config, const Path& file);

}  // namespace almanac
