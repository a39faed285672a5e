#include "launcher/research/experiments/design.hpp"

#include "launcher/engine/catalogue.hpp"

namespace almanac {

std::vector<Workload> workloads_of(const Scale& scale, Size size, InstanceSet set) {
  constexpr std::uint64_t kSeedsOfAStudy = 10'000;
  const std::uint64_t first = scale.seed * kSeedsOfAStudy + (set == InstanceSet::tuning ? kSeedsOfAStudy / 2 : 0);
  std::vector<Workload> workloads(scale.instances.value_or(scale.quick ? 2 : 10));
  for (std::size_t nth = 0; nth < workloads.size(); ++nth)
    workloads[nth].shape = {
        .people = size.people, .meetings = size.meetings, .calendar = {size.days, 24}, .seed = first + nth};
  return workloads;
}

Trial trial_of(const Scale& scale, const Workload& workload, const std::string& strategy) {
  Trial trial{workload, strategy, {.settings = default_settings(strategy), .hosting = {.in_process = true}}};
  if (strategy == "exact")
    trial.request.settings.set_time_limit_seconds(scale.solver_seconds.value_or(scale.quick ? 0.5 : 5));
  return trial;
}

void add_runs(std::vector<Trial>& trials, const Scale& scale, Trial trial, int runs) {
  if (scale.quick || !depends_on_seed(trial.request.settings)) runs = 1;
  for (int seed = 1; seed <= runs; ++seed) {
    trial.request.seed = seed;
    trials.push_back(trial);
  }
}

void add_reference_runs(std::vector<Trial>& trials, const Scale& scale, const Workload& workload) {
  for (const char* strategy : {"market", "anneal"}) {
    Trial trial = trial_of(scale, workload, strategy);
    trial.method = kReference;
    trial.request.settings.set_effort(scale.quick ? 1 : 10);
    trials.push_back(trial);
  }
}

}  // namespace almanac
