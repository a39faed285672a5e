#pragma once

#include <string>
#include <vector>

#include "common/formats/plans/field.hpp"
#include "common/support/files.hpp"

namespace almanac {

// A CSV file's rows as a list of maps, by the header's names. The separator, the encoding and the header's row are
// found out. `expected` are names that it should contain, which help to tell a code page.
Field read_spreadsheet(const Path& path, const std::vector<std::string>& columns,
                       const std::vector<std::string>& expected, Problems& problems);

}  // namespace almanac
