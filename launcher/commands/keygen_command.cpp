#include "common/formats/bundles/key_file.hpp"
#include "common/runtime/keys.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"

namespace almanac {

int keygen_command(Arguments arguments) {
  std::string path;
  CommandLine line("launcher keygen",
                   "Makes a secret key, unless the file has one, and prints its public half to send to the organiser.",
                   "launcher keygen --output ana.key");
  line.text({"--output", "FILE", "Where the secret key is kept", true}, path);
  if (!line.parse(arguments)) return kExitDone;

  if (std::filesystem::exists(path)) {
    print_notice(fmt::format("{} is there already, and stays as it is.", shown(path)));
  } else {
    prepare_directory(std::filesystem::absolute(path).parent_path());
    write_key_file(path, HostKey::generate());
  }
  fmt::print("{}\n", read_key_file(path, print_notice).public_key());
  return kExitDone;
}

}  // namespace almanac
