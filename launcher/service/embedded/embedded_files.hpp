#pragma once

#include <span>
#include <string_view>

namespace almanac::service {

// A file that the build has put into the program. See embed.cmake.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

// The bundle of pages/, with a copy NAME.gz of each file. Empty if the build had no npm.
std::span<const EmbeddedFile> page_files();

// Those of demo/company/.
std::span<const EmbeddedFile> demo_files();

}  // namespace almanac::service
