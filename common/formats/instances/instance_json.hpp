#pragma once

#include <string>

#include "common/model/instance.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

constexpr int kInstanceVersion = 1;

// Whether attendees may be named without preferences, which only a deployment can use.
enum class Withheld { refused, allowed };

Instance parse_instance(const SourceText& source, Withheld withheld = Withheld::refused);
Instance read_instance(const Path& path, Withheld withheld = Withheld::refused);
std::string instance_to_json(const Instance& instance);

}  // namespace almanac
