#pragma once

#include "common/formats/plans/field.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

constexpr std::size_t kLargestYamlFile = std::size_t{16} << 20U;

// Broken syntax, an open quote and a size past the limits are thrown at once, before the rest is read. A repeated key
// is noted in `problems`.
Field parse_yaml(const SourceText& source, Problems& problems);

}  // namespace almanac
