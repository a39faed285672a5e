#pragma once

#include "launcher/service/service.hpp"

namespace almanac::service {

// Serves until it is told to stop. Whenever `launcher admin` needs the folder, it steps aside, and requests wait.
// Without a `site`, people reach it at the address that it listens on. Throws InputError if another serves the folder.
void serve(Service::Options options, const std::string& listen, const std::stop_token& stop);

}  // namespace almanac::service
