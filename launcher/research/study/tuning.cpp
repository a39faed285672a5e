#include "launcher/research/study/tuning.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "agents/strategies/alma/alma_options.hpp"
#include "common/compile/steering.hpp"
#include "common/model/metrics.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/central/greedy.hpp"
#include "launcher/research/study/measurement.hpp"

namespace almanac {
namespace {

struct Trials {
  std::vector<double> shares;
  std::vector<double> rounds;
};

// Every configuration meets the same seeds, so that their difference is less noisy than either.
std::vector<Trials> try_out(const Study& study, const std::string& title, const std::vector<proto::AlmaSettings>& field,
                            const std::vector<Instance>& instances, std::uint64_t first_seed, std::size_t seeds) {
  std::vector<double> greedy;
  greedy.reserve(instances.size());
  for (const Instance& instance : instances)
    greedy.push_back(to_real(welfare_of(instance, place_greedily(steered_problem_of(instance)))));
  const std::size_t each = instances.size() * seeds;
  std::vector<Trials> trials(field.size(), {std::vector<double>(each), std::vector<double>(each)});
  run_on_every_core(study, title, field.size() * each, [&](std::size_t job) {
    const std::size_t instance = job % each / seeds;
    RunRequest request{default_settings("alma"), first_seed + job % seeds, {.in_process = true}};
    *request.settings.mutable_alma() = field[job / each];
    const Measurement result = measure(instances[instance], request, study.environment);
    trials[job / each].shares[job % each] = greedy[instance] > 0 ? result.welfare / greedy[instance] : 1;
    trials[job / each].rounds[job % each] = result.rounds;
  });
  return trials;
}

}  // namespace

proto::AlmaSettings random_alma_settings(Random& random) {
  const auto draw = [&](double least, double most) {
    return std::round(least * std::pow(most / least, random.unit()) * 100) / 100;
  };
  proto::AlmaSettings settings = tuned_alma_settings();
  settings.set_back_off(
      static_cast<proto::AlmaSettings::BackOff>(random.below(proto::AlmaSettings::BackOff_ARRAYSIZE)));
  settings.set_scaling(static_cast<proto::AlmaSettings::Scaling>(random.below(proto::AlmaSettings::Scaling_ARRAYSIZE)));
  settings.set_gamma(draw(1, 20));
  settings.set_lambda(draw(0.5, 20));
  settings.set_mu(draw(0.1, 0.9));
  settings.set_sigma(draw(0.08, 0.8));
  settings.set_epsilon(draw(0.01, 0.3));
  settings.set_k(random.between(1, 24));
  settings.set_monitor_same(random.chance(0.5));
  settings.set_monitor_next(random.chance(0.5));
  settings.set_revisit(random.chance(0.5) && (settings.monitor_same() || settings.monitor_next()));
  return settings;
}

proto::AlmaSettings race(const Study& study, std::vector<proto::AlmaSettings> field,
                         const std::vector<Instance>& instances) {
  constexpr std::uint32_t kMostRounds = 5000;  // A configuration that dawdles loses what it has not placed by then.
  constexpr std::size_t kMostSeeds = 16;
  for (proto::AlmaSettings& settings : field) settings.set_max_rounds(kMostRounds);
  std::uint64_t first_seed = 1;
  for (std::size_t seeds = 1; field.size() > 1; first_seed += seeds, seeds = std::min(2 * seeds, kMostSeeds)) {
    const std::vector<Trials> trials =
        try_out(study, fmt::format("racing {} configurations", field.size()), field, instances, first_seed, seeds);
    std::vector<std::pair<double, proto::AlmaSettings>> ranked;
    ranked.reserve(field.size());
    for (std::size_t i = 0; i < field.size(); ++i) ranked.emplace_back(estimate(trials[i].shares).mean, field[i]);
    std::ranges::stable_sort(ranked, std::greater{}, [](const auto& entry) { return entry.first; });
    field.resize((field.size() + 1) / 2);
    for (std::size_t i = 0; i < field.size(); ++i) field[i] = ranked[i].second;
  }
  field.front().set_max_rounds(tuned_alma_settings().max_rounds());
  return field.front();
}

Appraisal appraise(const Study& study, const proto::AlmaSettings& settings, const std::vector<Instance>& instances,
                   int seeds) {
  const Trials trials = try_out(study, "appraising", {settings}, instances, 1, seeds).front();
  return {estimate(trials.shares), estimate(trials.rounds)};
}

}  // namespace almanac
