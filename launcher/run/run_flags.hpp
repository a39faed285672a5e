#pragma once

#include "common/support/command_line.hpp"
#include "launcher/run/request.hpp"

namespace almanac {

// --processes, --in-process and the like.
void add_placement_flags(CommandLine& line, RunRequest& request);

// --strategy, --seed and the strategies' options.
class StrategyFlags {
 public:
  explicit StrategyFlags(CommandLine& line);
  StrategyFlags(const StrategyFlags&) = delete;
  StrategyFlags& operator=(const StrategyFlags&) = delete;

  // After parsing.
  void apply(RunRequest& request) const;

 private:
  std::string strategy_ = "alma";
  std::uint64_t seed_ = 1;
};

}  // namespace almanac
