#include "agents/host/process/agent_program.hpp"

#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>

#include "agents/host/agendas/latest_places.hpp"
#include "agents/host/agendas/own_record.hpp"
#include "agents/host/process/host_flags.hpp"
#include "agents/host/process/meeting_list.hpp"
#include "agents/host/process/process_output.hpp"
#include "agents/host/programs.hpp"
#include "common/formats/bundles/config_file.hpp"
#include "common/runtime/descriptors.hpp"
#include "common/runtime/zmq/zmq_host.hpp"
#include "common/terminal/command_line.hpp"
#include "common/terminal/standard_error.hpp"
#include "proto/config.pb.h"

namespace almanac {
namespace {

bool is_orphan(const proto::Output& output) { return output.supervisor() != 0 && ::getppid() != output.supervisor(); }

void end_with_supervisor(const proto::Output& output) {
  if (output.supervisor() == 0) return;
  ::prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (is_orphan(output)) throw Interrupted("the launcher has gone");
}

// A killed launcher cannot remove its sockets, so its agents do.
void remove_sockets(const Path& directory) {
  std::error_code ignored;
  for (std::filesystem::directory_iterator entry(directory, ignored), end; entry != end; entry.increment(ignored)) {
    if (entry->is_socket(ignored)) std::filesystem::remove(entry->path(), ignored);
  }
  std::filesystem::remove(directory, ignored);
}

int serve(const proto::NodeConfig& config, const std::optional<HostKey>& host_key, OwnRecord record) {
  std::signal(SIGPIPE, SIG_IGN);
  HostAgents agents(config, strategy_named_in(config));
  ProcessOutput output(config, agents, std::move(record));
  // A connection over TCP has two more sockets, which watch its handshakes.
  secure_descriptors(static_cast<std::size_t>(config.network().peers_size()) *
                     (config.output().supervisor() == 0 ? 3 : 1));
  try {
    run_on_zmq(config, host_key, agents, output,
               {.on_ready = [&] { end_with_supervisor(config.output()); }, .on_tick = [&] { output.tick(); }});
  } catch (const std::exception& error) {
    output.warn_if_unsettled();
    if (config.output().supervisor() == 0) throw;
    if (is_orphan(config.output())) remove_sockets(config.output().socket_directory());
    if (dynamic_cast<const Interrupted*>(&error) != nullptr) return kExitInterrupted;
    ProcessOutput::report_failure(error.what());
    return kExitFailed;
  }
  if (is_orphan(config.output())) remove_sockets(config.output().socket_directory());
  return kExitDone;
}

}  // namespace

int run_agent_program(const std::string& program, const std::string& description, int argc, char** argv,
                      CalendarReader read_calendars) {
  return report_failures(program, [&]() -> int {
    std::string path;
    std::string label;
    bool lists = false;
    CommandLine line(program, description, program + " --config agents.json --key secret.key --out out");
    line.text({"--config", "FILE", "Its configuration, as `launcher deploy` writes it; - for standard input", true},
              path);
    HostFlags flags(line);
    line.flag("--list", "Only print this host's meetings, and a sealed run's fingerprint", lists);
    line.text({"--label", "TEXT", "Ignored; it tells processes apart in `ps`"}, label);
    if (!line.parse(std::vector<std::string>(argv + 1, argv + argc))) return kExitDone;

    proto::NodeConfig config = read_config(path);
    if (program != "agent_host" && program != program_for(config)) {
      throw InputError("{}: this configuration is for another program. Start it with {}.", shown(path),
                       program_for(config));
    }
    if (lists) {
      flags.check_key_if_given(config);
      fmt::print("{}", meeting_list(config));
      return kExitDone;
    }
    const std::optional<HostKey> host_key = flags.apply(config);
    if (config.owners().empty() && !flags.calendars().given.empty())
      print_notice("--calendar has no effect here, since this host has no people and no rooms.");
    go_on_from_latest_places(config);
    OwnRecord record = read_own_record(config);
    if (read_calendars != nullptr)
      read_calendars(config, record, flags.calendars(), Path(path).parent_path(), print_notice);
    int status = kExitDone;
    for (const Trouble& trouble : record.troubles) {
      print_notice(trouble.text + "\nThe meetings that need this calendar stay as they are, and the others go on.");
      status = std::max<int>(status, trouble.status);
    }
    return std::max(status, serve(config, host_key, std::move(record)));
  });
}

}  // namespace almanac
