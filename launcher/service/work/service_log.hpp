#pragma once

#include "agents/host/process/log.hpp"
#include "common/support/text.hpp"

namespace almanac::service {

// The service's log names people and meetings only by id, and no more of an address than its host.

inline void log_info(const std::string& text) { log(LogLevel::info, printable(text)); }
inline void log_warning(const std::string& text) { log(LogLevel::warning, printable(text)); }

}  // namespace almanac::service
