#include <algorithm>

#include "common/support/table.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/placement_flags.hpp"
#include "launcher/commands/progress_line.hpp"
#include "launcher/commands/strategy_flags.hpp"
#include "launcher/engine/load.hpp"
#include "launcher/engine/solve.hpp"
#include "launcher/research/study/measurement.hpp"
#include "launcher/research/study/statistics.hpp"

namespace almanac {
namespace {

struct Contender {
  RunRequest request;
  std::vector<Measurement> runs;
};

// What welfare is measured against.
struct Yardstick {
  double value = 0;
  bool optimal = false;
};

Yardstick find_yardstick(const Instance& instance, const std::vector<Contender>& contenders, double solver_seconds) {
  std::vector<Measurement> runs;
  bool exact_has_tried = false;
  for (const Contender& contender : contenders) {
    runs.insert(runs.end(), contender.runs.begin(), contender.runs.end());
    exact_has_tried =
        exact_has_tried || (contender.request.settings.strategy() == "exact" && contender.runs.front().bound > 0);
  }
  if (!exact_has_tried) {
    RunRequest exact{.settings = default_settings("exact")};
    exact.settings.set_time_limit_seconds(solver_seconds);
    runs.push_back(measure(instance, exact));
  }
  const double best = std::ranges::max(runs, {}, &Measurement::welfare).welfare;
  std::erase_if(runs, [](const Measurement& run) { return run.bound == 0; });
  const double bound = runs.empty() ? 0 : std::ranges::min(runs, {}, &Measurement::bound).bound;
  return {bound, best >= bound * (1 - 1e-9)};
}

struct Figure {
  std::string name;
  std::function<double(const Measurement&)> of;
  int decimals;
};

void report(const std::vector<Contender>& contenders, const Yardstick& yardstick, const std::string& out) {
  const std::string measure_name = yardstick.optimal ? "optimum" : "bound";
  const std::vector<Figure> figures{
      {"welfare", &Measurement::welfare, 2},
      {"% of " + measure_name,
       [&](const Measurement& run) { return yardstick.value > 0 ? 100 * run.welfare / yardstick.value : 100; }, 2},
      {"placed", &Measurement::placed, 1},
      {"Gini", &Measurement::gini, 3},
      {"rounds", &Measurement::rounds, 0},
      {"messages", &Measurement::messages, 0},
      {"seconds", &Measurement::seconds, 2}};
  std::vector<TableRow> table{{"strategy", "runs"}};
  std::string csv = "strategy,runs";
  for (const Figure& figure : figures) {
    table[0].push_back(figure.name);
    csv += fmt::format(",{0},{0} error", figure.name);
  }
  for (const Contender& contender : contenders) {
    TableRow& row =
        table.emplace_back(TableRow{contender.request.settings.strategy(), std::to_string(contender.runs.size())});
    csv += '\n' + joined(row, ",");
    for (const Figure& figure : figures) {
      std::vector<double> values(contender.runs.size());
      std::ranges::transform(contender.runs, values.begin(), figure.of);
      const Estimate value = estimate(values);
      row.push_back(fmt::format("{:.{}f}", value.mean, figure.decimals));
      if (values.size() > 1) row.back() += fmt::format(" ± {:.{}f}", value.error, figure.decimals);
      csv += fmt::format(",{:.10g},{:.6g}", value.mean, value.error);
    }
  }
  if (!out.empty()) write_file(Path(out) / "compare.csv", csv + '\n');
  fmt::print("{}\nMean ± standard error. {}\n", aligned_table(std::move(table)),
             yardstick.optimal ? fmt::format("The optimum, {:.3f}, is proven.", yardstick.value)
                               : fmt::format("The optimum is not known, so shares are of a proven upper bound, {:.3f}.",
                                             yardstick.value));
}

}  // namespace

int compare_command(Arguments arguments) {
  InstanceSource source;
  std::string out;
  std::vector<std::string> strategies = strategy_names();
  int runs = 5;
  RunRequest base;
  CommandLine line(
      "launcher compare",
      "Runs strategies on one instance and tabulates them. Agents run in the simulator, unless --processes is given.",
      "launcher compare --instance office.json --strategies alma,greedy,exact --runs 10");
  source.add_instance_flag(line);
  line.option({"--strategies", "A,B", "Which to run (all): " + joined(strategies)}, [&](const std::string& list) {
    strategies.clear();
    for (const std::string& name : split(list, ',')) {
      strategies.push_back(strategy_names()[choose_word("--strategies", std::string(trimmed(name)), strategy_names())]);
    }
  });
  line.number({"--runs", "N", "Seeds for each strategy that draws on one (5)"}, 1, 100'000, runs);
  line.text({"--out", "DIR", "Write compare.csv here"}, out);
  add_placement_flags(line, base);
  StrategyFlags flags(line);
  if (!line.parse(arguments)) return kExitDone;
  base.in_process = !base.processes;
  for (const std::string& strategy : strategies) flags.check_privacy(strategy);
  std::vector<std::string> with_yardstick = strategies;
  if (std::ranges::count(strategies, "exact") == 0) with_yardstick.emplace_back("exact");
  flags.check_against(with_yardstick);

  const Instance instance = source.load();
  if (!out.empty()) prepare_directory(out);
  std::vector<Contender> contenders;
  contenders.reserve(strategies.size());
  for (const std::string& strategy : strategies) contenders.push_back({flags.applied(base, strategy, instance)});
  const Yardstick yardstick = [&] {
    ProgressLine progress(instance.meetings.size());
    for (Contender& contender : contenders) {
      RunRequest request = contender.request;
      for (int run = 1; run <= (depends_on_seed(request.settings) ? runs : 1); ++run, ++request.seed) {
        progress.show(fmt::format("{}, run {}", request.settings.strategy(), run));
        contender.runs.push_back(measure(instance, request));
      }
    }
    progress.show("looking for the optimum");
    return find_yardstick(instance, contenders, flags.applied(base, "exact", instance).settings.time_limit_seconds());
  }();
  report(contenders, yardstick, out);
  return kExitDone;
}

}  // namespace almanac
