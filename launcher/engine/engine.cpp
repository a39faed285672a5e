#include "launcher/engine/engine.hpp"

#include "common/problem/panels.hpp"
#include "common/support/random.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/results.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {

JobResult run_job(const Job& job, const Environment& environment) {
  start_sodium();  // A program that links the engine need not know that it uses libsodium.
  // A folder that is there is held before it is read, since it may hold the previous schedule.
  std::optional<RunResults> results;
  if (is_directory(job.out)) results.emplace(job.out, environment.notice);
  auto [instance, problem] = load_and_compile(job.input, environment, Purpose::run, job.out);
  const std::string strategy = strategy_for(job.strategy, instance);
  refuse_unheeded(job.options, {strategy});
  RunRequest request{settings_for(strategy, job.options, instance), job.seed, job.hosting};
  warn_of_unweighed_wishes(instance, request.settings, environment.notice);
  if (job.hosting.trace && job.out.empty()) throw InputError("a trace needs a directory. Add --out DIR.");
  if (job.hosting.trace && is_central(strategy))
    environment.notice(strategy + " has no agents, so there are no messages to trace.");
  if (!job.out.empty() && !results) results.emplace(job.out, environment.notice);
  if (results) request.trace_directory = results->prepare(instance, job.input);

  Revision revision = apply(instance, problem, negotiate(problem, request, environment));
  seat_the_chosen(instance, revision.schedule.meetings);
  environment.on_step(Environment::Step::running);
  if (job.hosting.trace && !is_central(strategy) && revision.schedule.messages == 0 && instance.previous)
    environment.notice("No meeting had to be negotiated, so there are no messages to trace.");
  if (results) results->write(instance, revision, job.report);
  return {std::move(instance), std::move(revision.schedule)};
}

}  // namespace almanac
