#include <fmt/core.h>

#include <algorithm>

#include "launcher/research/experiments/experiment.hpp"
#include "launcher/research/study/statistics.hpp"

namespace almanac {
namespace {

// The mean of a figure over the runs of one strategy and method, for each instance.
class Baseline {
 public:
  Baseline(const std::vector<Observation>& observations, const std::string& strategy, const std::string& method,
           double Measurement::*figure)
      : figure_(figure) {
    for (const auto& [trial, run] : observations) {
      if (trial.request.settings.strategy() == strategy && trial.method == method)
        values_[trial.workload.key()].push_back(run.*figure);
    }
  }

  double share(const Trial& trial, double value) const {
    const double base = estimate(values_.at(trial.workload.key())).mean;
    return base > 0 ? value / base : 1;
  }
  double share(const Observation& observation) const { return share(observation.trial, observation.run.*figure_); }

 private:
  double Measurement::*figure_;
  std::map<std::string, std::vector<double>> values_;
};

std::string people_panel(const Trial& trial) { return fmt::format("{} people", trial.workload.shape.people); }

// Welfare and fairness as shares of what `exact` reached, with the tightest bound that any run proved.
std::vector<Chart> against_exact(const std::string& name, const std::vector<Observation>& observations,
                                 const std::string& x_label, double meetings_per_x) {
  const Baseline welfare(observations, "exact", "exact", &Measurement::welfare);
  const Baseline gini(observations, "exact", "exact", &Measurement::gini);
  std::vector<Chart> charts{{name + "-welfare", "Welfare", x_label, "welfare / exact"},
                            {name + "-fairness", "Fairness (lower is fairer)", x_label, "Gini / exact"}};
  std::map<std::string, double> bounds;
  for (const auto& [trial, run] : observations) {
    if (run.bound == 0) continue;
    double& bound = bounds.try_emplace(trial.workload.key(), run.bound).first->second;
    bound = std::min(bound, run.bound);
  }
  for (const Observation& observation : observations) {
    const Trial& trial = observation.trial;
    if (trial.workload.shape.random_preferences) continue;
    const double x = trial.workload.shape.meetings / meetings_per_x;
    charts[0].add(people_panel(trial), trial.method, x, welfare.share(observation));
    charts[1].add(people_panel(trial), trial.method, x, gini.share(observation));
    if (trial.method == "exact")
      charts[0].add(people_panel(trial), "upper bound", x, welfare.share(trial, bounds[trial.workload.key()]));
  }
  return charts;
}

void add_moving_average(Chart& chart, const Observation& observation) {
  constexpr std::size_t kWindow = 32;
  const std::span<const double> curve = observation.run.learning_curve;
  for (std::size_t end = kWindow; end <= curve.size(); ++end) {
    chart.add(people_panel(observation.trial), observation.trial.method, static_cast<double>(end),
              estimate(curve.subspan(end - kWindow, kWindow)).mean);
  }
}

}  // namespace

std::vector<Chart> general_charts(const std::vector<Observation>& observations) {
  Chart placed("general-placed", "Meetings placed", "people", "placed");
  Chart gini("general-gini", "Fairness among 100 people (lower is fairer)", "meetings", "Gini");
  Chart learning("general-learning", "Learning with 100 meetings", "iteration", "welfare (mean of 32)");
  for (const Observation& observation : observations) {
    const Trial& trial = observation.trial;
    const GeneratorSettings& shape = trial.workload.shape;
    if (shape.people == 100)
      gini.add(trial.workload.kind() + " preferences", trial.method, shape.meetings, observation.run.gini);
    if (shape.meetings != 100 || shape.random_preferences) continue;
    placed.add("100 meetings", trial.method, shape.people, observation.run.placed);
    add_moving_average(learning, observation);
  }
  std::vector<Chart> charts = against_exact("general", observations, "meetings", 1);
  charts.insert(charts.end(), {placed, gini, learning});
  return charts;
}

std::vector<Chart> combined_charts(const std::vector<Observation>& observations) {
  return against_exact("combined", observations, "meetings a day", 7);
}

std::vector<Chart> rounds_charts(const std::vector<Observation>& observations) {
  Chart by_people("rounds-people", "Rounds in a calendar of 7 days", "meetings", "rounds");
  Chart by_days("rounds-days", "Rounds with 100 people", "meetings", "rounds");
  for (const auto& [trial, run] : observations) {
    const GeneratorSettings& shape = trial.workload.shape;
    if (shape.calendar.days == 7) by_people.add(trial.method, people_panel(trial), shape.meetings, run.rounds);
    if (shape.people == 100)
      by_days.add(trial.method, fmt::format("{} days", shape.calendar.days), shape.meetings, run.rounds);
  }
  return {by_people, by_days};
}

std::vector<Chart> privacy_charts(const std::vector<Observation>& observations) {
  const Baseline welfare(observations, "alma", "true values", &Measurement::welfare);
  const Baseline gini(observations, "alma", "true values", &Measurement::gini);
  std::vector<Chart> charts{
      {"privacy-welfare", "Welfare under privacy", "meetings", "welfare / alma on true values"},
      {"privacy-fairness", "Fairness under privacy (lower is fairer)", "meetings", "Gini / alma on true values"}};
  for (const Observation& observation : observations) {
    const Trial& trial = observation.trial;
    const std::string panel = trial.request.settings.strategy() + ", " + people_panel(trial);
    charts[0].add(panel, trial.method, trial.workload.shape.meetings, welfare.share(observation));
    charts[1].add(panel, trial.method, trial.workload.shape.meetings, gini.share(observation));
  }
  return charts;
}

}  // namespace almanac
