#pragma once

#include "launcher/service/organisation/staff.hpp"

namespace almanac::service {

// The zone, hours, wishes and ways of delivery that hold for a person, completed from their office's and the
// organisation's. They are a plan's keys in one spelling, with one range to an item, so that a program needs no reader
// for all the others.
Json habit_keys_of(const Staff& staff, const Entity& person, Seconds now);

}  // namespace almanac::service
