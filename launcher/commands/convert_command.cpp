#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/instance_output.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/engine/load.hpp"
#include "launcher/engine/results.hpp"

namespace almanac {

int convert_command(Arguments arguments) {
  Input input;
  std::string output;
  CommandLine line("launcher convert",
                   "Writes the JSON instance that a plan stands for, with its calendars' busy time.",
                   "launcher convert --instance plan.yaml --output plan.json");
  add_instance_flag(line, input);
  line.text({"--output", "FILE", "Where to write the instance; - for standard output", true}, output);
  add_bonus_flag(line, input);
  add_now_flag(line, input);
  if (!line.parse(arguments)) return kExitDone;

  const Instance instance = load(input, {.notice = print_notice}, Purpose::conversion);
  refuse_to_overwrite(input.path(), output);
  write_instance(output, instance);
  return kExitDone;
}

}  // namespace almanac
