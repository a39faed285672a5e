#pragma once

#include "common/compile/calendars.hpp"
#include "launcher/connectors/network/network_options.hpp"
#include "launcher/engine/run/environment.hpp"

namespace almanac {

struct CalendarAccess {
  NetworkOptions network;
  Path results;               // Whose cache is used.
  bool is_for_hosts = false;  // Files may then be missing, and nothing is fetched.
  bool holds_back =
      false;  // A calendar that cannot be read is then answered with its `trouble`, and nothing is thrown.
};

// The engine's `BusyTime`: from files, from addresses, or from the environment's source. It reads all before it throws,
// so that every calendar at fault is named.
std::vector<std::optional<CalendarContents>> read_calendars(const CalendarQuery& query, const CalendarAccess& access,
                                                            const Environment& environment);

}  // namespace almanac
