#pragma once

#include <string>

namespace almanac::test {

// As in readers.hpp, for what the service is sent.

// The bytes of a connection. They must come to the same requests, whether they arrive at once or in pieces.
bool survives_http(const std::string& bytes);

// A request's body, as a new or changed meeting, person, group, room, office and settings. It may throw a Rejection.
bool survives_request(const std::string& bytes);

}  // namespace almanac::test
