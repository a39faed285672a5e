#pragma once

#include "common/terminal/command_line.hpp"

// Each takes the arguments after its name, and returns the exit status.
namespace almanac {

int run_command(Arguments arguments);
int generate_command(Arguments arguments);
int check_command(Arguments arguments);
int compare_command(Arguments arguments);
int experiment_command(Arguments arguments);
int tune_command(Arguments arguments);
int init_command(Arguments arguments);
int convert_command(Arguments arguments);
int busy_command(Arguments arguments);
int fetch_command(Arguments arguments);
int publish_command(Arguments arguments);
int sync_command(Arguments arguments);
int serve_command(Arguments arguments);
int admin_command(Arguments arguments);
int trace_command(Arguments arguments);
int explain_command(Arguments arguments);
int deploy_command(Arguments arguments);
int keygen_command(Arguments arguments);

struct Command {
  std::string name;
  std::string summary;
  int (*run)(Arguments);
};

// All but `run_command`, which has no name.
const std::vector<Command>& commands();

}  // namespace almanac
