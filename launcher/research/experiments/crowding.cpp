// Why ALMA is far from the optimum on a crowded week, and slow. One thing is changed at a time: the instances, the
// reference, or ALMA's back-off curve.
#include "launcher/research/experiments/design.hpp"
#include "launcher/research/experiments/yardsticks.hpp"

namespace almanac {
namespace {

constexpr Size kCrowdedWeek{10, 100};
constexpr const char* kTopUtility = "--scaling top-utility";
constexpr const char* kUnscaled = "--scaling none";

void add_contenders(std::vector<Trial>& trials, const Scale& scale, const Workload& workload) {
  for (const char* strategy : {"alma", "distributed-greedy", "greedy", "market"})
    add_runs(trials, scale, trial_of(scale, workload, strategy), 3);
  add_reference_runs(trials, scale, workload);
}

void add_curves(std::vector<Trial>& trials, const Scale& scale, const Workload& workload) {
  for (const double gamma : {2.0, 4.0, 8.0, 15.72}) {
    for (const char* scaling : {kTopUtility, kUnscaled}) {
      Trial trial = trial_of(scale, workload, "alma");
      proto::AlmaSettings& alma = *trial.request.settings.mutable_alma();
      alma.set_gamma(gamma);
      if (scaling == kUnscaled) alma.set_scaling(proto::AlmaSettings::UNSCALED);
      trial.method = scaling;
      trial.setting = gamma;
      add_runs(trials, scale, trial, 3);
    }
  }
}

std::vector<Trial> plan_crowding(const Scale& scale) {
  std::vector<Trial> trials;
  for (const Workload& usual : workloads_of(scale, kCrowdedWeek)) {
    add_contenders(trials, scale, usual);
    add_curves(trials, scale, usual);
    Workload changed = usual;
    for (const int starts : scale.quick ? std::vector{96} : std::vector{12, 48, 96}) {
      changed.shape.starts = starts;
      add_contenders(trials, scale, changed);
    }
    changed = usual;
    for (const Slot longest : scale.quick ? std::vector{1} : std::vector{1, 2, 4}) {
      changed.longest = longest;
      add_contenders(trials, scale, changed);
    }
  }
  return trials;
}

std::vector<Chart> crowding_charts(const std::vector<Observation>& observations) {
  constexpr Slot kLongestGenerated = 11;
  const BestKnown best(observations);
  const Baseline greedy(observations, &Measurement::welfare,
                        [](const Trial& trial) { return trial.method == "greedy"; });
  const std::string week = size_of(observations.front().trial.workload);
  Chart starts("crowding-starts", week, {"starts that a meeting may take", "welfare as a share"});
  Chart lengths("crowding-lengths", week, {"the longest meeting in hours", "welfare as a share"});
  Chart welfare("crowding-curve-welfare", "ALMA's back-off curve: welfare", {"--gamma", BestKnown::kAxis});
  Chart rounds("crowding-curve-rounds", "ALMA's back-off curve: rounds",
               {.x = "--gamma", .y = "rounds", .logarithmic_y = true});
  for (const Observation& observation : observations) {
    const Trial& trial = observation.trial;
    const Workload& workload = trial.workload;
    const auto add_shares = [&](Chart& chart, double x) {
      chart.add(sample_of(trial, "of the best found", x, best.share(observation)));
      chart.add(sample_of(trial, "of central greedy", x, greedy.share(observation)));
    };
    if (trial.setting > 0) {
      welfare.add(sample_of(trial, week, trial.setting, best.share(observation)));
      rounds.add(sample_of(trial, week, trial.setting, observation.run.rounds));
    } else if (trial.method != kReference) {
      if (!workload.longest) add_shares(starts, workload.shape.starts);
      if (workload.shape.starts == GeneratorSettings{}.starts)
        add_shares(lengths, workload.longest.value_or(kLongestGenerated));
    }
  }
  return {starts, lengths, welfare, rounds};
}

}  // namespace

Experiment crowding_experiment() {
  return {"crowding", "why ALMA loses on a crowded week, and needs many rounds", plan_crowding, crowding_charts};
}

}  // namespace almanac
