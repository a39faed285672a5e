// The experiments of chapter 6 of Wiedemair's thesis, at its sizes.
#include <fmt/core.h>

#include "launcher/engine/catalogue.hpp"
#include "launcher/research/experiments/design.hpp"
#include "launcher/research/experiments/yardsticks.hpp"
#include "launcher/research/study/statistics.hpp"

namespace almanac {
namespace {

using Numbers = std::vector<int>;

// Where the thesis's 512 iterations of ALMA-Learning would take hours.
constexpr std::uint32_t kIterationsOnCombinedWeeks = 64;
constexpr std::uint32_t kIterationsUnderPrivacy = 16;
constexpr std::uint32_t kQuickIterations = 8;
constexpr std::size_t kLearningWindow = 32;

Numbers numbers_of_people(const Scale& scale) { return scale.quick ? Numbers{10, 100} : Numbers{10, 20, 30, 50, 100}; }

std::vector<Workload> grid(const Scale& scale) {
  std::vector<Workload> workloads;
  for (const int people : numbers_of_people(scale)) {
    for (const int meetings : scale.quick ? Numbers{10, 100} : Numbers{10, 15, 20, 50, 100})
      std::ranges::copy(workloads_of(scale, {people, meetings}), std::back_inserter(workloads));
  }
  return workloads;
}

// `iterations` is for alma-learning, which is run once.
void add_all_strategies(std::vector<Trial>& trials, const Scale& scale, const Workload& workload,
                        std::optional<std::uint32_t> iterations) {
  for (const std::string& strategy : strategy_names()) {
    Trial trial = trial_of(scale, workload, strategy);
    const bool learns = trial.request.settings.has_learning();
    if (learns && iterations) trial.request.settings.mutable_learning()->set_iterations(*iterations);
    add_runs(trials, scale, trial, learns ? 1 : 3);
  }
  add_reference_runs(trials, scale, workload);
}

std::string people_panel(const Trial& trial) { return fmt::format("{} people", trial.workload.shape.people); }

std::vector<Chart> welfare_and_fairness(const std::string& name, const std::vector<Observation>& observations,
                                        const std::string& x_label, double meetings_per_x) {
  const BestKnown best(observations);
  const Baseline gini(observations, &Measurement::gini, [](const Trial& trial) { return trial.method == "exact"; });
  std::vector<Chart> charts{{name + "-welfare", "Welfare", {x_label, BestKnown::kAxis}},
                            {name + "-fairness", "Fairness (lower is fairer)", {x_label, "Gini / exact"}}};
  for (const Observation& observation : observations) {
    const Trial& trial = observation.trial;
    if (trial.workload.shape.random_preferences) continue;
    const double x = trial.workload.shape.meetings / meetings_per_x;
    if (trial.method == kReference) {
      charts[0].add(
          {people_panel(trial), Chart::kBoundSeries, x, trial.workload.key(), best.share_of_bound(trial.workload)});
    } else {
      charts[0].add(sample_of(trial, people_panel(trial), x, best.share(observation)));
      charts[1].add(sample_of(trial, people_panel(trial), x, gini.share(observation)));
    }
  }
  return charts;
}

std::vector<Trial> plan_general(const Scale& scale) {
  std::vector<Trial> trials;
  for (Workload& workload : grid(scale)) {
    add_all_strategies(trials, scale, workload,
                       scale.quick ? std::optional(kLearningWindow + kQuickIterations) : std::nullopt);
    if (workload.shape.people != 100) continue;
    workload.shape.random_preferences = true;
    for (const char* strategy : {"alma", "market", "greedy"})
      add_runs(trials, scale, trial_of(scale, workload, strategy), 3);
  }
  return trials;
}

std::vector<Chart> general_charts(const std::vector<Observation>& observations) {
  const BestKnown best(observations);
  Chart placed("general-placed", "Meetings placed", {"people", "placed"});
  Chart gini("general-gini", "Fairness among 100 people (lower is fairer)", {"meetings", "Gini"});
  Chart learning("general-learning", "Learning with 100 meetings, as a mean of 32 iterations",
                 {"iteration", BestKnown::kAxis});
  for (const Observation& observation : observations) {
    const auto& [trial, run] = observation;
    const GeneratorSettings& shape = trial.workload.shape;
    if (trial.method == kReference) continue;
    if (shape.people == 100)
      gini.add(sample_of(trial, trial.workload.kind() + " preferences", shape.meetings, run.gini));
    if (shape.meetings != 100 || shape.random_preferences) continue;
    placed.add(sample_of(trial, "100 meetings", shape.people, run.placed));
    for (std::size_t end = kLearningWindow; end <= run.learning_curve.size(); end += kLearningWindow) {
      const double mean = estimate(std::span(run.learning_curve).subspan(end - kLearningWindow, kLearningWindow)).mean;
      learning.add({"alma-learning", people_panel(trial), static_cast<double>(end), trial.workload.key(),
                    best.share({trial, {.welfare = mean}})});
    }
  }
  std::vector<Chart> charts = welfare_and_fairness("general", observations, "meetings", 1);
  charts.insert(charts.end(), {placed, gini, learning});
  return charts;
}

std::vector<Trial> plan_combined(const Scale& scale) {
  std::vector<Trial> trials;
  for (const int a_day : scale.quick ? Numbers{10, 20} : Numbers{10, 20, 30, 40}) {
    for (Workload& workload : workloads_of(scale, {100, 7 * a_day})) {
      workload.combined = true;
      add_all_strategies(trials, scale, workload, scale.quick ? kQuickIterations : kIterationsOnCombinedWeeks);
    }
  }
  return trials;
}

std::vector<Chart> combined_charts(const std::vector<Observation>& observations) {
  return welfare_and_fairness("combined", observations, "meetings a day", 7);
}

std::vector<Trial> plan_rounds(const Scale& scale) {
  std::vector<Trial> trials;
  const auto add = [&](int people, int days) {
    for (const int meetings : {10, 20, 50, 100, 200}) {
      for (const Workload& workload : workloads_of(scale, {people, meetings, days})) {
        for (const char* strategy : {"alma", "market"}) trials.push_back(trial_of(scale, workload, strategy));
      }
    }
  };
  for (const int people : numbers_of_people(scale)) add(people, 7);
  for (const int days : scale.quick ? Numbers{14, 28} : Numbers{3, 14, 21, 28}) add(100, days);
  return trials;
}

std::vector<Chart> rounds_charts(const std::vector<Observation>& observations) {
  Chart by_people("rounds-people", "Rounds in a calendar of 7 days", {"meetings", "rounds"});
  Chart by_days("rounds-days", "Rounds with 100 people", {"meetings", "rounds"});
  for (const auto& [trial, run] : observations) {
    const GeneratorSettings& shape = trial.workload.shape;

    Chart::Sample sample{trial.method, people_panel(trial), static_cast<double>(shape.meetings), trial.workload.key(),
                         run.rounds};
    if (shape.calendar.days == 7) by_people.add(sample);
    sample.series = fmt::format("{} days", shape.calendar.days);
    if (shape.people == 100) by_days.add(sample);
  }
  return {by_people, by_days};
}

constexpr const char* kTrueValues = "true values";

std::vector<Trial> plan_privacy(const Scale& scale) {
  std::vector<Trial> trials;
  for (const Workload& workload : grid(scale)) {
    for (const char* strategy : {"alma", "alma-learning", "market"}) {
      Trial trial = trial_of(scale, workload, strategy);
      proto::Settings& settings = trial.request.settings;
      if (settings.has_learning())
        settings.mutable_learning()->set_iterations(scale.quick ? 2 : kIterationsUnderPrivacy);
      trial.method = kTrueValues;
      trials.push_back(trial);
      for (const double noise : scale.quick ? std::vector{0.0, 0.2} : std::vector{0.0, 0.05, 0.1, 0.2}) {
        settings.mutable_privacy()->set_hide_busy(true);
        settings.mutable_privacy()->set_ranking(noise == 0);
        settings.mutable_privacy()->set_noise(noise);
        trial.method = noise == 0 ? "ranking" : fmt::format("noise:{}", noise);
        trials.push_back(trial);
      }
    }
  }
  return trials;
}

std::vector<Chart> privacy_charts(const std::vector<Observation>& observations) {
  const auto is_base = [](const Trial& trial) {
    return trial.request.settings.strategy() == "alma" && trial.method == kTrueValues;
  };
  const Baseline welfare(observations, &Measurement::welfare, is_base);
  const Baseline gini(observations, &Measurement::gini, is_base);
  std::vector<Chart> charts{
      {"privacy-welfare", "Welfare under privacy", {"meetings", "welfare / alma on true values"}},
      {"privacy-fairness", "Fairness under privacy (lower is fairer)", {"meetings", "Gini / alma on true values"}}};
  for (const Observation& observation : observations) {
    const Trial& trial = observation.trial;
    const std::string panel = trial.request.settings.strategy() + ", " + people_panel(trial);
    charts[0].add(sample_of(trial, panel, trial.workload.shape.meetings, welfare.share(observation)));
    charts[1].add(sample_of(trial, panel, trial.workload.shape.meetings, gini.share(observation)));
  }
  return charts;
}

}  // namespace

Experiment general_experiment() {
  return {"general", "welfare, meetings placed, fairness and learning curves (6.2.1)", plan_general, general_charts};
}
Experiment combined_experiment() {
  return {"combined", "weeks made of seven one-day instances (6.2.2)", plan_combined, combined_charts};
}
Experiment rounds_experiment() {
  return {"rounds", "rounds against people and days (6.2.3)", plan_rounds, rounds_charts};
}
Experiment privacy_experiment() {
  return {"privacy", "ranking and noise, each with hide-busy (6.2.4)", plan_privacy, privacy_charts};
}

}  // namespace almanac
