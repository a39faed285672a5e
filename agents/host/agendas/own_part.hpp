#pragma once

#include "common/model/instance.hpp"
#include "proto/config.pb.h"

namespace almanac {

// The part of the instance that a host knows: its own people and rooms, with their data and their meetings. A meeting
// has only those of its attendees and rooms who are here. Everything in it is true of the whole, so a host can use the
// same steps on it as a local run does on the whole.
//
// Its people are the configuration's owners that are no rooms, in their order; likewise its rooms. Its meetings are the
// configuration's `meetings`.
Instance own_part_of(const proto::NodeConfig& config);

bool is_room(const proto::OwnerShare& owner);

}  // namespace almanac
