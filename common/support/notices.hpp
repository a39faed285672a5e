#pragma once

#include <functional>
#include <string>

namespace almanac {

// Takes what the user should hear but is no result and no error, a line at a time. Libraries print nothing themselves.
using NoticeSink = std::function<void(const std::string&)>;

inline void ignore_notice(const std::string& /*text*/) {}

}  // namespace almanac
