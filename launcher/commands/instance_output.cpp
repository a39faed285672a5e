#include "launcher/commands/instance_output.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "common/formats/instances/instance_json.hpp"
#include "common/support/text.hpp"
#include "common/terminal/standard_error.hpp"

namespace almanac {

void write_instance(const std::string& output, const Instance& instance) {
  if (output == "-") {
    std::fputs(instance_to_json(instance).c_str(), stdout);
    return;
  }
  prepare_directory(std::filesystem::absolute(output).parent_path());
  write_file(output, instance_to_json(instance));
  print_notice(fmt::format("Wrote {}: {} and {}.", shown(output), counted(instance.people.size(), "person", "people"),
                           counted(instance.meetings.size(), "meeting")));
}

}  // namespace almanac
