#pragma once

#include "launcher/service/organisation/json.hpp"

namespace almanac::service {

// The JSON Schemas of all requests and replies, by name. An entity's come from its keys.
Json api_schemas();

Json schema_named(const std::string& name);

}  // namespace almanac::service
