#pragma once

#include <cstdint>
#include <optional>

#include "common/model/instance.hpp"

// Office instances after chapter 5 of Wiedemair's thesis. docs/generator.md gives the method and the constants.
namespace almanac {

struct GeneratorSettings {
  int people = 1;
  int meetings = 0;
  Calendar calendar{7, 24};
  std::uint64_t seed = 1;
  int starts = 24;
  std::optional<int> blocked;
  std::optional<int> deadline;
  bool random_preferences = false;
};

Instance generate_instance(const GeneratorSettings& settings);

}  // namespace almanac
