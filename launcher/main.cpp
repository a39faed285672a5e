#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/interruption.hpp"
#include "launcher/engine/central/binary_program.hpp"
#include "launcher/solver/cbc.hpp"

namespace almanac {
namespace {

int dispatch(Arguments arguments) {
  if (arguments.size() == 1 && arguments.front() == kSolverCommand) return serve_as_solver();
  if (arguments.empty() || arguments.front().starts_with('-')) return run_command(arguments);
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == arguments.front()) return command.run(arguments.subspan(1));
    names.push_back(command.name);
  }
  throw InputError("unknown command {}.{} The commands are {}. To schedule meetings, use --instance FILE.",
                   in_quotes(arguments.front()), suggestion(arguments.front(), names), listed(names, names.size()));
}

}  // namespace
}  // namespace almanac

int main(int argc, char** argv) {
  almanac::exit_on_interruption();
  return almanac::report_failures("launcher",
                                  [&] { return almanac::dispatch(std::vector<std::string>(argv + 1, argv + argc)); });
}
