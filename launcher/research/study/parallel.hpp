#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "launcher/engine/run/environment.hpp"

namespace almanac {

// The surroundings of many runs at once.
struct Study {
  Environment environment;                              // For every run, so its functions must be safe on any thread.
  std::function<void(const std::string&)> show_status;  // Called on the thread that waits.
};

// Does jobs 0 to `count` - 1 on every core, showing progress. The first exception stops the rest and is thrown again.
void run_on_every_core(const Study& study, const std::string& title, std::size_t count,
                       const std::function<void(std::size_t)>& job);

}  // namespace almanac
