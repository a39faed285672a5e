// `market` against the usual alternatives, and the search that chose the defaults of one of them.
#include <fmt/core.h>

#include "launcher/research/experiments/design.hpp"
#include "launcher/research/experiments/yardsticks.hpp"

namespace almanac {
namespace {

std::vector<Workload> offices(const Scale& scale, InstanceSet set) {
  std::vector<Size> sizes{{30, 50}, {10, 100}, {100, 100}, {100, 280}};
  sizes.resize(scale.quick ? 1 : set == InstanceSet::tuning ? 3 : 4);
  std::vector<Workload> workloads;
  for (const Size size : sizes) std::ranges::copy(workloads_of(scale, size, set), std::back_inserter(workloads));
  return workloads;
}

std::vector<Trial> plan_dsa(const Scale& scale) {
  std::vector<Trial> trials;
  for (const Workload& workload : offices(scale, InstanceSet::tuning)) {
    for (const double penalty : {0.1, 0.3, 0.45, 0.6, 0.8}) {
      for (const double probability : {0.2, 0.5, 0.7, 0.8, 0.9, 0.95}) {
        Trial trial = trial_of(scale, workload, "dsa");
        trial.request.settings.mutable_dsa()->set_penalty(penalty);
        trial.request.settings.mutable_dsa()->set_probability(probability);
        trial.method = fmt::format("--penalty {}", penalty);
        trial.setting = probability;
        trials.push_back(trial);
      }
    }
    add_reference_runs(trials, scale, workload);
  }
  return trials;
}

std::vector<Chart> dsa_charts(const std::vector<Observation>& observations) {
  const BestKnown best(observations);
  Chart chart("dsa-tuning", "The options of dsa", {"--probability", BestKnown::kAxis});
  for (const Observation& observation : observations) {
    const Trial& trial = observation.trial;
    if (trial.method != kReference) chart.add(sample_of(trial, "all sizes", trial.setting, best.share(observation)));
  }
  return {chart};
}

std::vector<Trial> plan_baselines(const Scale& scale) {
  std::vector<Trial> trials;
  for (const Workload& workload : offices(scale, InstanceSet::judging)) {
    const auto add = [&](const char* strategy, const std::vector<int>& budgets) {
      for (const int budget : budgets) {
        Trial trial = trial_of(scale, workload, strategy);
        proto::Settings& settings = trial.request.settings;
        if (settings.has_dsa()) settings.mutable_dsa()->set_steps(budget);
        if (settings.effort() > 0) settings.set_effort(budget);
        trial.setting = budget;
        add_runs(trials, scale, trial, budget == 1 ? 3 : 1);
      }
    };
    add("market", {1, 3, 10});
    add("dsa", {10, 30, 250, 1000});
    add("anneal", {1, 3, 10, 30});
    add("alma", {1});
  }
  return trials;
}

std::vector<Chart> baselines_charts(const std::vector<Observation>& observations) {
  const BestKnown best(observations);
  const auto against = [&](const std::string& name, const std::string& axis, double Measurement::*cost) {
    Chart chart("baselines-" + name, "Welfare against " + axis,
                {.x = axis, .y = BestKnown::kAxis, .logarithmic_x = true});
    for (const Observation& observation : observations) {
      const Trial& trial = observation.trial;
      Chart::Sample sample = sample_of(trial, size_of(trial.workload), trial.setting, best.share(observation));
      sample.cost = observation.run.*cost;
      if (sample.cost > 0) chart.add(sample);  // A central solver has no rounds and no messages.
    }
    return chart;
  };
  return {against("rounds", "rounds", &Measurement::rounds), against("messages", "messages", &Measurement::messages),
          against("cpu", "CPU seconds", &Measurement::cpu_seconds)};
}

}  // namespace

Experiment dsa_experiment() { return {"dsa", "the options of dsa, on instances of its own", plan_dsa, dsa_charts}; }
Experiment baselines_experiment() {
  return {"baselines", "market, dsa and anneal, by rounds, messages and CPU time", plan_baselines, baselines_charts};
}

}  // namespace almanac
