#pragma once

#include <optional>
#include <string>

#include "common/formats/instance_json.hpp"
#include "common/terminal/command_line.hpp"

namespace almanac {

// Where an instance comes from, and what it is to start from.
struct InstanceSource {
  void add_instance_flag(CommandLine& line);
  void add_replanning_flags(CommandLine& line);

  // Reads an instance or a plan, with its calendars. If preferences may be withheld, so may a calendar file be missing.
  Instance load(Withheld withheld = Withheld::refused) const;

  std::string path;
  std::string previous;
  std::optional<double> move_cost;
};

}  // namespace almanac
