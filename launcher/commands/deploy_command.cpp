#include "launcher/commands/commands.hpp"
#include "launcher/commands/strategy_flags.hpp"
#include "launcher/deployment/bundles.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/load.hpp"

namespace almanac {

int deploy_command(Arguments arguments) {
  InstanceSource source;
  std::string hosts_path;
  std::string out;
  std::string chosen;
  bool plain = false;
  bool force = false;
  RunRequest base{.timeout_seconds = 300, .log_level = "info"};
  CommandLine line("launcher deploy",
                   "Writes a bundle for each host: its agents' data, its secret key, and the command that starts it.",
                   "launcher deploy --instance office.json --hosts hosts.yaml --strategy market --out bundles");
  source.add_instance_flag(line);
  line.text({"--hosts", "FILE", "The hosts' names and addresses", true}, hosts_path);
  line.text({"--out", "DIR", "Where to write the bundles", true}, out);
  line.flag("--force", "Replace the bundles in DIR; their results stay", force);
  line.number({"--timeout", "SECONDS", "How long a host may stay away (300)"}, 0.5, 1e7, base.timeout_seconds);
  line.flag("--skip-missing", "Then go on without the meetings that need it", base.skip_missing);
  line.flag("--trace", "Have each host record its messages", base.trace);
  line.flag("--no-encryption", "Plain TCP, which anyone on the network can read and join", plain);
  source.add_replanning_flags(line);
  add_strategy_choice(line, chosen);
  StrategyFlags flags(line);
  if (!line.parse(arguments)) return kExitDone;

  const Instance instance = source.load(Withheld::allowed);
  const std::string strategy = strategy_for(chosen, instance);
  if (is_central(strategy))
    throw InputError(
        "{} is a central solver, with no agents to deploy. Run it with --instance, or choose another --strategy.",
        strategy);
  flags.check_against({strategy});

  const Deployment deployment{instance, flags.applied(base, strategy, instance), read_hosts(hosts_path, instance),
                              !plain};
  for (const Host& host : deployment.hosts) {
    if (force || !std::filesystem::exists(Path(out) / host.name)) continue;
    throw InputError("{} is there already, and new keys would not fit its copies. Give another --out, or --force.",
                     shown(Path(out) / host.name));
  }
  prepare_directory(out);
  fmt::print("{}\nCopy each directory to its host, and start `run` in it, in any order.\n",
             write_bundles(deployment, out));
  return kExitDone;
}

}  // namespace almanac
