#include <cstdlib>

#include "tests/support/hostile_run.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (!almanac::test::survives_hostile_input({data, size})) std::abort();
  return 0;
}
