#pragma once

#include "launcher/service/service.hpp"

namespace almanac::service {

// Serves the invented company of company/ from a temporary folder, until it is told to stop. Throws InputError unless
// `listen` is a loopback address.
void serve_demo(Service::Options options, const std::string& listen, const std::stop_token& stop);

}  // namespace almanac::service
