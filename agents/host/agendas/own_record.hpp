#pragma once

#include "common/model/previous.hpp"
#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

// The configuration's previous schedule, completed from a schedule file that this host wrote before, if there is one.
// Only that knows for certain who here was sent what.
std::optional<Previous> previous_with_own_record(const proto::NodeConfig& config, const Path& file);

// Keeps this host's people and rooms at the meetings that they were sent and that have begun. The organiser cannot do
// that for one whom the plan no longer has there, since the hub's schedule does not say who attends.
void close_begun_meetings(proto::NodeConfig& config);

}  // namespace almanac
