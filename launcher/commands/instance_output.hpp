#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// To a file, or to standard output for "-".
void write_instance(const std::string& output, const Instance& instance);

}  // namespace almanac
