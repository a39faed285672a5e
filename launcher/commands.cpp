#include "launcher/commands.hpp"

namespace almanac {

const std::vector<Command>& commands() {
  static const std::vector<Command> table{
      {"generate", "Make up an office's instance", generate_command},
      {"check", "Judge a schedule against its instance", check_command},
  };
  return table;
}

}  // namespace almanac
