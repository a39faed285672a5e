#pragma once

#include <string>
#include <vector>

namespace almanac {

// What a host's command line says of its people's calendars.
struct CalendarFlags {
  std::vector<std::string> given;    // The values of --calendar.
  std::vector<std::string> network;  // Flags to pass on to `launcher fetch`, with their values.
};

}  // namespace almanac
