#include "common/compile/steering.hpp"
#include "common/explain/violations.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/score.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/engine/load.hpp"

namespace almanac {

int check_command(Arguments arguments) {
  Input input;
  std::string schedule_path;
  CommandLine line("launcher check", "Judges a schedule against its instance. Exits with 1 if it breaks a rule.",
                   "launcher check --instance office.json --schedule results/schedule.json");
  add_instance_flag(line, input);
  line.text({"--schedule", "FILE", "The schedule to judge", true}, schedule_path);
  add_now_flag(line, input);
  if (!line.parse(arguments)) return kExitDone;

  input.previous = schedule_path;  // Its own invitations, in someone's calendar, are not in its way.
  Instance instance = load(input, {.notice = print_notice}, Purpose::check);
  const ScheduleFile file = read_schedule(schedule_path, instance);
  set_default_bonus(instance, file.schedule.bonus);
  const std::vector<std::string> violations =
      file.mismatches.empty() ? find_violations(instance, file.schedule) : file.mismatches;
  if (!violations.empty()) {
    fmt::print("{} is not valid, with {}:\n  {}\n", shown(schedule_path), counted(violations.size(), "violation"),
               joined(violations, "\n  "));
    return kExitFailed;
  }
  const Placements& placements = file.schedule.meetings;
  const Score score = score_of(problem_of(instance), placements);
  fmt::print("{} is valid: {} of {} placed, welfare {:.3f}, Gini {:.3f}{}\n", shown(schedule_path),
             with_commas(count_placed(placements)),
             counted(std::ranges::count(placements, true, &Placement::is_due), "meeting"), to_real(score.welfare),
             unfairness_of(instance, placements),
             score.bonus == 0 && !instance.has_wishes()
                 ? ""
                 : fmt::format(", discomfort {:.3f}, score {:.3f}", to_real(score.discomfort), to_real(score.total())));
  return kExitDone;
}

}  // namespace almanac
