#include <algorithm>

#include "common/support/lists.hpp"
#include "common/support/table.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/commands/terminal_session.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/research/study/comparison.hpp"
#include "launcher/research/study/measurement.hpp"
#include "launcher/research/study/statistics.hpp"

namespace almanac {
namespace {

struct Figure {
  std::string name;
  std::function<double(const Measurement&)> of;
  int decimals;
};

void report(const std::vector<Contender>& contenders, const Yardstick& yardstick, const std::string& out) {
  const std::string measure_name = yardstick.optimal ? "optimum" : "bound";
  std::vector<Figure> figures{
      {"welfare", &Measurement::welfare, 2},
      {"% of " + measure_name,
       [&](const Measurement& run) { return yardstick.value > 0 ? 100 * run.welfare / yardstick.value : 100; }, 2},
      {"placed", &Measurement::placed, 1},
      {"Gini", &Measurement::gini, 3},
      {"rounds", &Measurement::rounds, 0},
      {"messages", &Measurement::messages, 0},
      {"seconds", &Measurement::seconds, 2}};
  // By welfare alone, a strategy that heeds people's wishes would look the worse for it.
  const auto has_discomfort = [](const Contender& contender) { return contender.runs.front().discomfort != 0; };
  if (std::ranges::any_of(contenders, has_discomfort))
    figures.push_back(
        {"welfare less discomfort", [](const Measurement& run) { return run.welfare - run.discomfort; }, 2});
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
      const std::vector<double> values = mapped(contender.runs, figure.of);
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
  Job job;
  std::string out;
  std::vector<std::string> strategies = strategy_names();
  int runs = 5;

  CommandLine line(
      "launcher compare",
      "Runs strategies on one instance and tabulates them. Agents run in the simulator, unless --processes is given.",
      "launcher compare --instance office.json --strategies alma,greedy,exact --runs 10");
  add_instance_flag(line, job.input);
  line.option({"--strategies", "A,B", "Which to run (all): " + joined(strategies)}, [&](const std::string& list) {
    strategies.clear();
    for (const std::string& name : split(list, ',')) {
      strategies.push_back(strategy_names()[choose_word("--strategies", std::string(trimmed(name)), strategy_names())]);
    }
  });
  line.number({"--runs", "N", "Seeds for each strategy that draws on one (5)"}, 1, 100'000, runs);
  line.text({"--out", "DIR", "Write compare.csv here"}, out);
  add_bonus_flag(line, job.input);
  add_now_flag(line, job.input);
  add_hosting_flags(line, job.hosting);
  add_strategy_flags(line, job);
  if (!line.parse(arguments)) return kExitDone;
  job.hosting.in_process = !job.hosting.processes;
  if (!out.empty()) prepare_directory(out);

  const Comparison comparison = compare_strategies(job, strategies, runs, TerminalSession().for_a_study());
  report(comparison.contenders, comparison.yardstick, out);
  return kExitDone;
}

}  // namespace almanac
