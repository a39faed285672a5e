#include "launcher/commands/placement_flags.hpp"

#include "agents/host/process/log.hpp"

namespace almanac {

void add_placement_flags(CommandLine& line, RunRequest& request) {
  constexpr std::size_t kMostProcesses = 4096;
  line.section("Placement (by default a process for each agent, up to 256 agents)");
  line.number<std::size_t>({"--processes", "N", "Pack the agents into N processes"}, 1, kMostProcesses,
                           request.processes);
  line.flag("--in-process", "Run the agents in the simulator, with no sockets", [&] {
    if (line.given("--processes"))
      throw InputError("--processes and --in-process exclude each other. Give one of them.");
    request.in_process = true;
  });
  line.number({"--timeout", "SECONDS", "How long an agent may stay silent before the run fails (60)"}, 0.5, 1e7,
              request.timeout_seconds);
  line.choice({"--log-level", "LEVEL", "How much the agents log"}, log_levels(),
              [&](std::size_t level) { request.log_level = log_levels()[level]; });
}

}  // namespace almanac
