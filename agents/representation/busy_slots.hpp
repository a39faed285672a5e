#pragma once

#include "common/time/calendar.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Sets an owner's busy slots, which are ascending, and withdraws the offers that they close.
void set_busy_slots(proto::OwnerShare& owner, const Calendar& calendar, const std::vector<Slot>& busy);

}  // namespace almanac
