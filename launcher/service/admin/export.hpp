#pragma once

#include "common/support/files.hpp"

namespace almanac::service {

// Writes plan.yaml and results/, from which `launcher sync` can go on, as of one moment. It holds no password. Returns
// a line that says how to go on. Throws InputError if the folder has such files already.
std::string export_plan(const Path& data, const Path& folder);

}  // namespace almanac::service
