#include "launcher/commands/commands.hpp"
#include "launcher/engine/load.hpp"
#include "launcher/engine/output_directory.hpp"

namespace almanac {

int convert_command(Arguments arguments) {
  InstanceSource source;
  std::string output;
  CommandLine line("launcher convert",
                   "Writes the JSON instance that a plan stands for, with its calendars' busy time.",
                   "launcher convert --instance plan.yaml --output plan.json");
  source.add_instance_flag(line);
  line.text({"--output", "FILE", "Where to write the instance; - for standard output", true}, output);
  if (!line.parse(arguments)) return kExitDone;

  const Instance instance = source.load();
  refuse_to_overwrite(source.path, output);
  write_instance(output, instance);
  return kExitDone;
}

}  // namespace almanac
