#include "launcher/research/study/comparison.hpp"

#include "common/support/lists.hpp"
#include "launcher/engine/catalogue.hpp"

namespace almanac {
namespace {

constexpr const char* kReferenceSolver = "exact";

Yardstick find_yardstick(const Instance& instance, const std::vector<Contender>& contenders, double solver_seconds,
                         const Environment& environment) {
  std::vector<Measurement> runs;
  bool exact_has_tried = false;
  for (const Contender& contender : contenders) {
    runs.insert(runs.end(), contender.runs.begin(), contender.runs.end());
    exact_has_tried = exact_has_tried ||
                      (contender.request.settings.strategy() == kReferenceSolver && contender.runs.front().bound > 0);
  }
  if (!exact_has_tried) {
    RunRequest exact{.settings = default_settings(kReferenceSolver)};
    exact.settings.set_time_limit_seconds(solver_seconds);
    runs.push_back(measure(instance, exact, environment));
  }
  const double best = std::ranges::max(runs, {}, &Measurement::welfare).welfare;
  std::erase_if(runs, [](const Measurement& run) { return run.bound == 0; });
  const double bound = runs.empty() ? 0 : std::ranges::min(runs, {}, &Measurement::bound).bound;
  return {bound, best >= bound * (1 - 1e-9)};
}

// A strategy that ran without a privacy mode that the others had would be no fair comparison.
void refuse_unequal_privacy(const std::vector<OptionValue>& options, const std::string& strategy) {
  for (const OptionValue& option : options) {
    const std::vector<std::string> heeding = strategies_heeding(option);
    if (option.name != kPrivacyOption || is_in(strategy, heeding)) continue;
    throw InputError("{} {} does not apply to {}. Choose --strategies among {}.", option.name, printable(option.value),
                     strategy, listed(heeding));
  }
}

}  // namespace

Comparison compare_strategies(const Job& job, const std::vector<std::string>& strategies, int runs,
                              const Study& study) {
  for (const std::string& strategy : strategies) refuse_unequal_privacy(job.options, strategy);
  std::vector<std::string> with_reference = strategies;
  if (!is_in(kReferenceSolver, strategies)) with_reference.emplace_back(kReferenceSolver);
  refuse_unheeded(job.options, with_reference);
  const Instance instance = load(job.input, study.environment);

  Comparison comparison;
  for (const std::string& strategy : strategies)
    comparison.contenders.push_back({{settings_for(strategy, job.options, instance), job.seed, job.hosting}});
  for (Contender& contender : comparison.contenders) {
    RunRequest request = contender.request;
    for (int run = 1; run <= (depends_on_seed(request.settings) ? runs : 1); ++run, ++request.seed) {
      study.show_status(fmt::format("{}, run {}", request.settings.strategy(), run));
      contender.runs.push_back(measure(instance, request, study.environment));
    }
  }
  study.show_status("looking for the optimum");
  const double seconds = settings_for(kReferenceSolver, job.options, instance).time_limit_seconds();
  comparison.yardstick = find_yardstick(instance, comparison.contenders, seconds, study.environment);
  return comparison;
}

}  // namespace almanac
