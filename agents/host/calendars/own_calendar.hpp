#pragma once

#include <string>
#include <vector>

#include "proto/config.pb.h"

// The file of a person whom the organiser's instance names without preferences.
namespace almanac {

// Fills in the people who await theirs, and fails if one is left without.
void read_own_calendars(const std::vector<std::string>& paths, proto::NodeConfig& config);

// One to start from, with the person's meetings and no starts.
std::string own_calendar_template(const proto::OwnerShare& owner);

}  // namespace almanac
