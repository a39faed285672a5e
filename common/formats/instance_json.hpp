#pragma once

#include <string>

#include "common/formats/source_text.hpp"
#include "common/model/instance.hpp"

namespace almanac {

constexpr int kInstanceVersion = 1;

Instance parse_instance(const SourceText& source);
Instance read_instance(const Path& path);
std::string instance_to_json(const Instance& instance);

}  // namespace almanac
