#include "launcher/engine/engine.hpp"

#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/output_directory.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {

JobResult run_job(const Job& job, const Environment& environment) {
  Instance instance = load(job.input, environment);
  const std::string strategy = strategy_for(job.strategy, instance);
  refuse_unheeded(job.options, {strategy});
  const RunRequest request{settings_for(strategy, job.options, instance), job.seed, job.hosting, job.out};
  if (job.hosting.trace && job.out.empty()) throw InputError("a trace needs a directory. Add --out DIR.");
  if (job.hosting.trace && is_central(strategy))
    environment.notice(strategy + " has no agents, so there are no messages to trace.");
  if (!job.out.empty()) clear_for_run(job.out, instance, job.input.path());

  Schedule schedule = solve(instance, request, environment);
  environment.on_step(Environment::Step::running);
  if (!job.out.empty()) write_results(job.out, instance, schedule, environment.notice);
  return {std::move(instance), std::move(schedule)};
}

}  // namespace almanac
