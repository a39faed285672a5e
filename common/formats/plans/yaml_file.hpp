#pragma once

#include "common/formats/plans/field.hpp"
#include "common/formats/source_text.hpp"

namespace almanac {

constexpr std::size_t kLargestYamlFile = std::size_t{16} << 20U;

// Broken syntax, and aliases that expand without end, are thrown at once; a repeated key is noted in `problems`.
Field parse_yaml(const SourceText& source, Problems& problems);

}  // namespace almanac
