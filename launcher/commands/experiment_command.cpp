#include "common/support/lists.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/terminal_session.hpp"
#include "launcher/research/experiments/experiment.hpp"
#include "launcher/research/experiments/journal.hpp"
#include "launcher/research/study/parallel.hpp"

namespace almanac {
namespace {

void measure_missing(const std::string& name, const std::vector<Trial>& trials, Journal& journal) {
  std::vector<const Trial*> missing;
  std::set<std::string> keys;  // One run can stand in two lines of a chart.
  for (const Trial& trial : trials) {
    if (keys.insert(trial.key()).second && !journal.has(trial.key())) missing.push_back(&trial);
  }
  print_notice(
      fmt::format("{}: {} to do, {} done before", name, counted(missing.size(), "run"), keys.size() - missing.size()));
  // The largest first, so that no core is left with a long one at the end.
  std::ranges::stable_sort(missing, std::greater{}, [](const Trial* trial) { return trial->workload.shape.meetings; });
  try {
    TerminalSession session;
    const Study study = session.for_a_study();
    run_on_every_core(study, name, missing.size(),
                      [&](std::size_t job) { journal.add(missing[job]->key(), missing[job]->run(study.environment)); });
  } catch (const Interrupted&) {
    throw Interrupted("interrupted. The same command goes on from here.");
  }
}

std::string runs_csv(const std::vector<Observation>& observations) {
  std::string csv =
      "preferences,people,meetings,days,instance seed,method,seed,welfare,upper "
      "bound,placed,Gini,rounds,messages,seconds,CPU seconds,strategy,setting,starts,longest,liars,liars' welfare\n";
  for (const auto& [trial, run] : observations) {
    const GeneratorSettings& shape = trial.workload.shape;
    csv += fmt::format("{},{},{},{},{},{},{},{},{},{},{:.6f},{},{},{:.3f},{:.4f},{},{},{},{},{},{}\n",
                       trial.workload.kind(), shape.people, shape.meetings, shape.calendar.days, shape.seed,
                       trial.method, trial.request.seed, run.welfare, run.bound > 0 ? fmt::format("{}", run.bound) : "",
                       run.placed, run.gini, run.rounds, run.messages, run.seconds, run.cpu_seconds,
                       trial.request.settings.strategy(), trial.setting, shape.starts,
                       trial.workload.longest.value_or(0), trial.lie ? trial.lie->liars : 0, run.liars_welfare);
  }
  return csv;
}

}  // namespace

int experiment_command(Arguments arguments) {
  std::vector<std::string> names;
  std::string description =
      "Runs an experiment on every core, and writes CSV and plots. Numbers are sections of Wiedemair's thesis.\n";
  for (const Experiment& experiment : experiments()) {
    names.push_back(experiment.name);
    description += fmt::format("\n  {:11}{}", experiment.name, experiment.summary);
  }
  names.emplace_back("all");
  std::string chosen;
  std::string out = "experiments";
  Scale scale;
  CommandLine line("launcher experiment", description, "launcher experiment rounds --quick --out results");
  line.choice({"NAME", "", "Which", true}, names, [&](std::size_t name) { chosen = names[name]; });
  line.flag("--quick", "Fewer sizes, instances and iterations, to see that it works", scale.quick);
  line.number({"--instances", "N", "For each point (10; 2 with --quick)"}, 1, 1000, scale.instances);
  line.text({"--out", "DIR", "Where to write, and to resume from (experiments)"}, out);
  line.number({"--time-limit", "SECONDS", "For each run of exact (5; 0.5 with --quick)"}, 0.001, 1e7,
              scale.solver_seconds);
  line.number<std::uint64_t>({"--seed", "N", "For the instances (1)"}, 0, UINT32_MAX, scale.seed);
  if (!line.parse(arguments)) return kExitDone;

  prepare_directory(out);
  Journal journal(Path(out) / "journal.txt", print_notice);
  for (const Experiment& experiment : experiments()) {
    if (chosen != "all" && chosen != experiment.name) continue;
    const std::vector<Trial> trials = experiment.plan(scale);
    measure_missing(experiment.name, trials, journal);
    const auto observations = mapped(trials, [&](const Trial& trial) {
      return Observation{trial, journal.at(trial.key())};
    });
    write_file(Path(out) / (experiment.name + "-runs.csv"), runs_csv(observations));
    for (const Chart& chart : experiment.charts(observations)) fmt::print("{}\n", shown(chart.write(out)));
  }
  return kExitDone;
}

}  // namespace almanac
