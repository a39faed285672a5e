#pragma once

#include <string>
#include <vector>

// The process's log, on standard error. It keeps spdlog's headers in a single file.
namespace almanac {

enum class LogLevel { debug, info, warning, error };

const std::vector<std::string>& log_levels();
void start_log(const std::string& name, const std::string& level);
void log(LogLevel level, const std::string& text);

}  // namespace almanac
