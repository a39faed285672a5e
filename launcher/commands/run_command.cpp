#include <cstdio>

#include "common/formats/schedule_json.hpp"
#include "common/formats/schedule_text.hpp"
#include "common/model/metrics.hpp"
#include "common/support/stopwatch.hpp"
#include "common/support/table.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/interruption.hpp"
#include "launcher/commands/placement_flags.hpp"
#include "launcher/commands/progress_line.hpp"
#include "launcher/commands/strategy_flags.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/load.hpp"
#include "launcher/engine/output_directory.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {
namespace {

std::string overview() {
  std::vector<TableRow> rows;
  for (const Command& command : commands()) rows.push_back({"", "launcher " + command.name, command.summary});
  return "Schedules the meetings of an instance with a cluster of agents.\n\nOther commands, each with its own "
         "--help:\n" +
         aligned_table(std::move(rows));
}

}  // namespace

int run_command(Arguments arguments) {
  const Stopwatch stopwatch;
  InstanceSource source;
  std::string out;
  bool json = false;
  std::string chosen;
  RunRequest placement;
  CommandLine line("launcher", std::string(trimmed(overview())),
                   "launcher --instance office.json --seed 7 --out results");
  source.add_instance_flag(line);
  line.text({"--out", "DIR", "Write the schedule, report.html and, for a plan, invitations here"}, out);
  line.flag("--json", "Print the schedule file in place of the timetable", json);
  line.flag("--trace", "Record every message there too (in almanac-out, without --out)", placement.trace);
  source.add_replanning_flags(line);
  add_strategy_choice(line, chosen);
  add_placement_flags(line, placement);
  StrategyFlags flags(line);
  if (!line.parse(arguments)) return kExitDone;

  const Instance instance = source.load();
  const std::string strategy = strategy_for(chosen, instance);
  flags.check_against({strategy});

  if (placement.trace && out.empty()) notice("Writing the trace into " + (out = "almanac-out") + '.');
  if (placement.trace && is_central(strategy)) notice(strategy + " has no agents, so there are no messages to trace.");
  if (placement.trace) placement.trace_directory = out;

  const RunRequest request = flags.applied(placement, strategy, instance);
  if (!out.empty()) clear_for_run(out, instance, source.path);
  const Schedule schedule = [&] {
    ProgressLine progress(instance.meetings.size());
    return solve(instance, request, [&](const Standing& standing) { progress.show(standing); });
  }();

  if (!out.empty()) write_results(out, instance, schedule);
  const Timetable timetable = timetable_of(instance, schedule.meetings);
  const std::string summary = summary_text(schedule, unfairness_of(instance, schedule.meetings), stopwatch.seconds());
  std::fputs((json ? schedule_to_json(timetable, schedule) : timetable_text(timetable) + '\n' + summary).c_str(),
             stdout);
  return interruptions() > 0 ? kExitInterrupted : kExitDone;
}

}  // namespace almanac
