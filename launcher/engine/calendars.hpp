#pragma once

#include "common/formats/instance_json.hpp"
#include "launcher/engine/run/environment.hpp"
#include "launcher/live/network_options.hpp"

namespace almanac {

// Reads the calendars of an instance with dates, gives its meetings their UIDs, and sets everyone's busy time. The
// three go together: an event with a meeting's own UID is not busy time, unless it shows that the UID is another
// meeting's. What is fetched is cached in `results`, unless that is empty. Throws RunError if any of it cannot be had.
void read_calendars_and_give_uids(Instance& instance, const Environment& environment, Withheld withheld,
                                  const NetworkOptions& network, const Path& results);

}  // namespace almanac
