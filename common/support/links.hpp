#pragma once

#include <string_view>

namespace almanac {

// Whether the text is an address that may be put before people to open: it has a scheme such as https, tel or zoommtg,
// though none that runs code or opens their own files, and no space or control character.
bool is_link(std::string_view text);

}  // namespace almanac
