#include <cstdio>

#include "common/formats/schedules/schedule_json.hpp"
#include "common/support/stopwatch.hpp"
#include "common/support/table.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/interruption.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/commands/run_summary.hpp"
#include "launcher/commands/terminal_session.hpp"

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
  Job job;
  bool json = false;
  CommandLine line("launcher", std::string(trimmed(overview())),
                   "launcher --instance office.json --seed 7 --out results");
  add_instance_flag(line, job.input);
  line.path({"--out", "DIR", "Write the schedule, report.html and, for a plan, invitations here"}, job.out);
  line.flag("--json", "Print the schedule file in place of the timetable", json);
  line.flag("--trace", "Record every message there too (in almanac-out, without --out)", job.hosting.trace);
  line.flag("--report-calendars",
            "Show people's busy time and hours in report.html, which is then not for passing round",
            [&] { job.report = ReportDetail::calendars; });
  add_replanning_flags(line, job.input);
  add_tidy_flag(line, job.input);
  add_bonus_flag(line, job.input);
  add_now_flag(line, job.input);
  add_strategy_choice(line, job.strategy);
  add_hosting_flags(line, job.hosting);
  add_strategy_flags(line, job);
  if (!line.parse(arguments)) return kExitDone;
  if (job.hosting.trace && job.out.empty())
    print_notice("Writing the trace into " + shown(job.out = "almanac-out") + '.');

  const JobResult result = run_job(job, TerminalSession().for_one_run());
  const std::string text =
      json ? schedule_to_json(timetable_of(result.instance, result.schedule.meetings), result.schedule)
           : run_summary(result, stopwatch.seconds());
  std::fputs(text.c_str(), stdout);
  return first_interruption().stop_requested() ? kExitInterrupted : kExitDone;
}

}  // namespace almanac
