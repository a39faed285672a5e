// What people gain by lying, and what the others lose. Each lie is compared with an honest run that has the same seed,
// and so the same people.
#include <fmt/core.h>

#include "launcher/research/experiments/design.hpp"
#include "launcher/research/experiments/yardsticks.hpp"

namespace almanac {
namespace {

constexpr int kPeople = 50;
constexpr int kDrawsOfLiars = 10;

std::vector<Trial> plan_lying(const Scale& scale) {
  std::vector<Trial> trials;
  for (const int meetings : scale.quick ? std::vector{20, 50} : std::vector{20, 50, 100}) {
    for (const Workload& workload : workloads_of(scale, {kPeople, meetings})) {
      for (const std::string strategy : {"market", "alma"}) {
        for (const Lie::Kind kind : {Lie::Kind::truth, Lie::Kind::exaggerate, Lie::Kind::hide, Lie::Kind::inflate}) {
          if (kind == Lie::Kind::inflate && strategy != "market") continue;  // Nothing else has prices.
          for (const int liars : {1, kPeople / 10}) {
            Trial trial = trial_of(scale, workload, strategy);
            trial.method = name_of(kind);
            trial.lie = {kind, liars};
            add_runs(trials, scale, trial, kDrawsOfLiars);
          }
        }
      }
    }
  }
  return trials;
}

std::string panel_of(const Trial& trial) {
  const int liars = trial.lie.value().liars;
  return fmt::format("{}, {} of {} people", trial.request.settings.strategy(), liars, kPeople);
}

std::vector<Chart> lying_charts(const std::vector<Observation>& observations) {
  struct Totals {
    double liars = 0;
    double others = 0;
    int runs = 0;
  };
  std::map<std::pair<std::string, std::string>, Totals> honest;  // By panel and instance.
  for (const auto& [trial, run] : observations) {
    if (trial.method != name_of(Lie::Kind::truth)) continue;
    Totals& totals = honest[{panel_of(trial), trial.workload.key()}];
    totals.liars += run.liars_welfare;
    totals.others += run.welfare - run.liars_welfare;
    ++totals.runs;
  }
  Chart liars("lying-liars", "What the liars gain", {"meetings", "their true welfare: % change"});
  Chart others("lying-others", "What the others lose", {"meetings", "their welfare: % change"});
  for (const auto& [trial, run] : observations) {
    if (trial.method == name_of(Lie::Kind::truth)) continue;
    const Totals& totals = honest.at({panel_of(trial), trial.workload.key()});
    const auto change = [&](double welfare, double total) {
      return total > 0 ? 100 * (welfare * totals.runs / total - 1) : 0;
    };
    const int meetings = trial.workload.shape.meetings;
    liars.add(sample_of(trial, panel_of(trial), meetings, change(run.liars_welfare, totals.liars)));
    others.add(sample_of(trial, panel_of(trial), meetings, change(run.welfare - run.liars_welfare, totals.others)));
  }
  return {liars, others};
}

}  // namespace

Experiment lying_experiment() {
  return {"lying", "what liars gain and the others lose, under alma and market", plan_lying, lying_charts};
}

}  // namespace almanac
