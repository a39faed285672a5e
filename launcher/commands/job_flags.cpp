#include "launcher/commands/job_flags.hpp"

#include "agents/host/process/log.hpp"
#include "common/support/limits.hpp"
#include "launcher/engine/catalogue.hpp"

namespace almanac {

void add_instance_flag(CommandLine& line, Input& input) {
  line.path({"--instance", "FILE", "The people and meetings: an instance (JSON) or a plan (YAML)", true},
            input.source.emplace<Path>());
  add_network_flags(line, input.network);
}

void add_network_flags(CommandLine& line, NetworkOptions& network) {
  line.path({"--netrc", "FILE", "The passwords of calendars and mail servers (~/.netrc)"}, network.netrc);
  line.path({"--ca-file", "FILE", "The certificates to trust, in place of the system's"}, network.ca_file);
  line.number({"--network-timeout", "SECONDS", "How long one request to a server may take (60)"}, 0.1, 3600.0,
              network.timeout_seconds);
}

void add_now_flag(CommandLine& line, Input& input) {
  if (const char* fixed = std::getenv("ALMANAC_NOW"); fixed != nullptr && *fixed != 0) input.now = fixed;
  line.option({"--now", "TIME", "In place of the clock: 2027-03-23 14:00 in the plan's zone, or 2027-03-23T13:00Z"},
              [&](const std::string& typed) {
                parse_now(typed, Zone());  // A mistake is one even where the instance has no dates.
                input.now = typed;
              });
}

void add_bonus_flag(CommandLine& line, Input& input) {
  line.number(
      {"--bonus", "X", "What a place is worth, for each required attendee, to meetings that state no bonus (0)"}, 0.0,
      limits::kBonus, input.bonus);
}

void add_replanning_flags(CommandLine& line, Input& input) {
  line.path({"--previous", "SCHEDULE", "Re-plan: keep meetings where this schedule.json has them"}, input.previous);
  line.number(
      {"--move-cost", "X", "Move one if that gains more welfare than this (by default, only to let another in)"}, 0.0,
      3000.0, input.move_cost);
}

void add_tidy_flag(CommandLine& line, Input& input) {
  line.flag("--tidy", "In a re-plan, also move meetings with `moves: freely` to better times", input.tidy);
}

void add_strategy_choice(CommandLine& line, std::string& chosen) {
  line.choice({"--strategy", "NAME", "How to schedule (as the plan says, or alma)"}, strategy_names(),
              [&](std::size_t name) { chosen = strategy_names()[name]; });
}

void add_hosting_flags(CommandLine& line, Hosting& hosting) {
  constexpr std::size_t kMostProcesses = 4096;
  line.section("Placement (by default a plan's agents are packed, and others have a process each, up to 256)");
  line.option({"--processes", "N", "Pack the agents into N processes; or `each`, for a process each"},
              [&](const std::string& typed) {
                const std::optional<std::size_t> count =
                    typed == "each" ? kMostProcesses : parse_number<std::size_t>(typed);
                if (count < 1U || count > kMostProcesses)
                  throw InputError("--processes: {} is not a whole number from 1 to {}, or `each`.", in_quotes(typed),
                                   kMostProcesses);
                hosting.processes = count;
              });
  line.flag("--in-process", "Run the agents in the simulator, with no sockets", [&] {
    if (line.given("--processes"))
      throw InputError("--processes and --in-process exclude each other. Give one of them.");
    hosting.in_process = true;
  });
  line.number({"--timeout", "SECONDS", "How long an agent may stay silent before the run fails (60)"}, 0.5, 1e7,
              hosting.timeout_seconds);
  line.choice({"--log-level", "LEVEL", "How much the agents log"}, log_levels(),
              [&](std::size_t level) { hosting.log_level = log_levels()[level]; });
}

void add_strategy_flags(CommandLine& line, Job& job) {
  line.section("Strategy");
  line.number<std::uint64_t>({"--seed", "N", "The same seed gives the same schedule (1)"}, 0, UINT64_MAX, job.seed);
  for (const StrategyOption& option : all_strategy_options()) {
    line.section(option.heading);
    const auto note = [&job, name = option.described.name](const std::string& value) {
      job.options.push_back({name, value});
    };
    if (option.described.placeholder.empty()) {
      line.flag(option.described.name, option.described.help, [note] { note(""); });
    } else {
      line.option(option.described, note);
    }
  }
}

}  // namespace almanac
