#pragma once

#include <functional>
#include <string>

#include "launcher/connectors/network/http_client.hpp"

namespace almanac {

using StatusSink = std::function<void(const std::string&)>;

// Does `count` jobs on a few threads, each of which has a client of its own. `done` is told how many have ended, on the
// calling thread. Returns for each job what it threw, or nothing. Throws InputError if the options are wrong.
std::vector<std::string> on_the_network(const NetworkOptions& options, std::size_t count,
                                        const std::function<void(std::size_t job, HttpClient&)>& work,
                                        const std::function<void(std::size_t)>& done);

}  // namespace almanac
