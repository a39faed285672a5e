#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace almanac {

// Does jobs 0 to `count` - 1 on every core, showing progress. The first exception stops the rest and is thrown again.
void run_on_every_core(const std::string& title, std::size_t count, const std::function<void(std::size_t)>& job);

}  // namespace almanac
