#include "common/support/result_files.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/deployment/bundles.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/load.hpp"

namespace almanac {

namespace {

// Where an earlier deployment into this directory has its schedule, if it was run here or copied back.
Path results_of_hub(const Path& bundles) {
  std::error_code ignored;
  for (const auto& bundle : std::filesystem::directory_iterator(bundles, ignored)) {
    if (exists(bundle.path() / "out" / result_files::kSchedule, ignored)) return bundle.path() / "out";
  }
  return {};
}

}  // namespace

int deploy_command(Arguments arguments) {
  Job job{.hosting = {.timeout_seconds = 300, .log_level = "info"}};
  std::string hosts_path;
  std::string out;

  bool plain = false;
  bool force = false;

  CommandLine line("launcher deploy",
                   "Writes a bundle for each host: its agents' data, its secret key, and the command that starts it.",
                   "launcher deploy --instance office.json --hosts hosts.yaml --strategy market --out bundles");
  add_instance_flag(line, job.input);
  line.text({"--hosts", "FILE", "The hosts' names and addresses", true}, hosts_path);
  line.text({"--out", "DIR", "Where to write the bundles", true}, out);
  line.flag("--force", "Replace the bundles in DIR; their results stay", force);
  line.number({"--timeout", "SECONDS", "How long a host may stay away (300)"}, 0.5, 1e7, job.hosting.timeout_seconds);
  line.flag("--skip-missing", "Then go on without the meetings that need it", job.hosting.skip_missing);
  line.flag("--trace", "Have each host record its messages", job.hosting.trace);
  line.flag("--no-encryption", "Plain TCP, which anyone on the network can read and join", plain);
  add_replanning_flags(line, job.input);
  add_bonus_flag(line, job.input);
  add_now_flag(line, job.input);
  add_strategy_choice(line, job.strategy);
  add_strategy_flags(line, job);
  if (!line.parse(arguments)) return kExitDone;

  const Instance instance = load(job.input, {.notice = print_notice}, Purpose::deployment, results_of_hub(out));
  const std::string strategy = strategy_for(job.strategy, instance);
  if (is_central(strategy))
    throw InputError(
        "{} is a central solver, with no agents to deploy. Run it with --instance, or choose another --strategy.",
        strategy);
  refuse_unheeded(job.options, {strategy});

  const RunRequest request{settings_for(strategy, job.options, instance), job.seed, job.hosting};
  warn_of_unweighed_wishes(instance, request.settings, print_notice);
  const bool is_sealed = request.settings.sealed();
  if (is_sealed && plain)
    throw InputError("--sealed needs encryption, or anyone could pose as a host. Leave out --no-encryption.");
  const Deployment deployment{instance, request, read_hosts(hosts_path, instance, print_notice, is_sealed), !plain};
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
