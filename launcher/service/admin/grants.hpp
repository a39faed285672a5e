#pragma once

#include "common/support/files.hpp"

namespace almanac::service {

// Whoever has the data folder can act as anyone. Both throw InputError for an unknown address.

std::string grant_token(const Path& data, const std::string& email);
std::string grant_sign_in_link(const Path& data, const std::string& email);

}  // namespace almanac::service
