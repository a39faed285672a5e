#include "launcher/engine/run/request.hpp"

#include "common/support/errors.hpp"

// Defined in each program that links the CMake target almanac_engine: see deploy/programs_directory.cpp.
extern "C" [[gnu::weak]] const char* almanac_programs_directory();

namespace almanac {

proto::Output Hosting::output() const {
  proto::Output output;
  output.set_log_level(log_level);
  output.set_trace(trace);

  return output;
}

proto::Network Hosting::network() const {
  proto::Network network;
  network.set_timeout_seconds(timeout_seconds);
  network.set_skip_missing(skip_missing);
  return network;
}

Path Hosting::program(const std::string& name) const {
  Path file = (programs.empty() ? std::filesystem::read_symlink("/proc/self/exe").parent_path() : programs) / name;
  if (programs.empty() && !exists(file) && almanac_programs_directory != nullptr)
    file = Path(almanac_programs_directory()) / name;
  if (!exists(file)) throw RunError("{} is missing. Install almanac's five programs in one directory.", shown(file));
  return file;
}

}  // namespace almanac
