#include "agents/host/process/log.hpp"

#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <memory>
#include <utility>

#include "common/support/text.hpp"

namespace almanac {

const std::vector<std::string>& log_levels() {
  static const std::vector<std::string> names{"debug", "info", "warning", "error"};
  return names;
}

void start_log(const std::string& name, const std::string& level) {
  auto logger = std::make_shared<spdlog::logger>(printable(name), std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_pattern("%H:%M:%S.%e %n: %v");
  logger->set_level(level.empty() ? spdlog::level::info : spdlog::level::from_str(level));
  spdlog::set_default_logger(std::move(logger));
}

void log(LogLevel level, const std::string& text) {
  spdlog::log(spdlog::level::from_str(log_levels()[static_cast<std::size_t>(level)]), text);
}

}  // namespace almanac
