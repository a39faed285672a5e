#pragma once

#include <string>
#include <string_view>

namespace almanac {

// A user's text as one harmless file name, which people can read and Windows can save. Different texts give different
// names.
std::string file_name_for(std::string_view text);

// The name that version 1 of the results gave that file, which users' scripts may still open.
std::string first_file_name_for(std::string_view text);

}  // namespace almanac
