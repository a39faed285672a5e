#include <fmt/core.h>

#include "launcher/research/experiments/experiment.hpp"

#include "launcher/engine/catalogue.hpp"

namespace almanac {
namespace {

using Sizes = std::vector<int>;

Workload workload_of(const Scale& scale, int people, int meetings, int days = 7, int repeat = 0) {
  return {{.people = people, .meetings = meetings, .calendar = {days, 24}, .seed = scale.seed * 100 + repeat}};
}

// 6.2.1
std::vector<Workload> grid(const Scale& scale) {
  std::vector<Workload> workloads;
  for (const int people : scale.quick ? Sizes{10, 30, 100} : Sizes{10, 20, 30, 50, 100}) {
    for (const int meetings : scale.quick ? Sizes{10, 20, 50, 100} : Sizes{10, 15, 20, 50, 100})
      workloads.push_back(workload_of(scale, people, meetings));
  }
  return workloads;
}

void add_runs(std::vector<Trial>& trials, const Scale& scale, const Workload& workload, const std::string& method,
              proto::Settings settings) {
  int runs = depends_on_seed(settings) ? 10 : 1;
  if (settings.has_learning()) runs = workload.shape.meetings > 50 ? 3 : 5;
  if (settings.strategy() == "exact")
    settings.set_time_limit_seconds(scale.solver_seconds.value_or(scale.quick ? 8 : 1200));
  if (scale.quick) runs = std::min(runs, settings.has_learning() ? 1 : 3);
  if (scale.quick && settings.has_learning() && (workload.combined || settings.has_privacy()))
    settings.mutable_learning()->set_iterations(32);
  for (int seed = 1; seed <= runs; ++seed) {
    trials.push_back(
        {workload,
         method,
         {.settings = settings, .seed = static_cast<std::uint64_t>(seed), .hosting = {.in_process = true}}});
  }
}

void add_all_strategies(std::vector<Trial>& trials, const Scale& scale, const Workload& workload) {
  for (const std::string& strategy : strategy_names())
    add_runs(trials, scale, workload, strategy, default_settings(strategy));
}

std::vector<Trial> plan_general(const Scale& scale) {
  std::vector<Trial> trials;
  for (Workload& workload : grid(scale)) {
    add_all_strategies(trials, scale, workload);
    workload.shape.random_preferences = true;
    if (workload.shape.people == 100) add_all_strategies(trials, scale, workload);
  }
  return trials;
}

std::vector<Trial> plan_combined(const Scale& scale) {
  std::vector<Trial> trials;
  for (const int a_day : {10, 20, 30, 40}) {
    Workload workload = workload_of(scale, 100, 7 * a_day);
    workload.combined = true;
    add_all_strategies(trials, scale, workload);
  }
  return trials;
}

std::vector<Trial> plan_rounds(const Scale& scale) {
  std::vector<Trial> trials;
  const auto add = [&](int people, int days) {
    for (const int meetings : {10, 20, 50, 100, 200}) {
      for (int repeat = 0; repeat < (scale.quick ? 4 : 10); ++repeat) {
        for (const char* strategy : {"alma", "market"}) {
          trials.push_back({workload_of(scale, people, meetings, days, repeat),
                            strategy,
                            {.settings = default_settings(strategy), .hosting = {.in_process = true}}});
        }
      }
    }
  };
  for (const int people : scale.quick ? Sizes{10, 30, 100} : Sizes{10, 20, 30, 50, 100}) add(people, 7);
  for (const int days : scale.quick ? Sizes{14, 28} : Sizes{3, 14, 21, 28}) add(100, days);
  return trials;
}

std::vector<Trial> plan_privacy(const Scale& scale) {
  std::vector<Trial> trials;
  for (const Workload& workload : grid(scale)) {
    for (const char* strategy : {"alma", "alma-learning", "market"}) {
      proto::Settings settings = default_settings(strategy);
      settings.mutable_privacy();
      add_runs(trials, scale, workload, "true values", settings);
      settings.mutable_privacy()->set_hide_busy(true);
      for (const double noise : {0.0, 0.05, 0.1, 0.2}) {
        settings.mutable_privacy()->set_ranking(noise == 0);
        settings.mutable_privacy()->set_noise(noise);
        add_runs(trials, scale, workload, noise == 0 ? "ranking" : fmt::format("noise:{}", noise), settings);
      }
    }
  }
  return trials;
}

}  // namespace

const std::vector<Experiment>& experiments() {
  static const std::vector<Experiment> table{
      {"general", "welfare, meetings placed, fairness and learning curves (6.2.1)", plan_general, general_charts},
      {"combined", "weeks made of seven one-day instances (6.2.2)", plan_combined, combined_charts},
      {"rounds", "rounds against people and days (6.2.3)", plan_rounds, rounds_charts},
      {"privacy", "ranking and noise, each with hide-busy (6.2.4)", plan_privacy, privacy_charts},
  };
  return table;
}

}  // namespace almanac
