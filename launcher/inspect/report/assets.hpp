#pragma once

#include <string_view>

// The files in page/, embedded by the build.
namespace almanac::assets {

extern const std::string_view kPage;
extern const std::string_view kStyle;
extern const std::string_view kScript;

}  // namespace almanac::assets
