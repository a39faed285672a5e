#include "launcher/research/study/measurement.hpp"

#include <ctime>

#include "common/model/metrics.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {

namespace {

double cpu_seconds_of_thread() {
  timespec time{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

Measurement measure(const Instance& instance, const RunRequest& request, const Environment& environment) {
  const Stopwatch stopwatch;
  const double cpu_before = cpu_seconds_of_thread();
  Schedule schedule = solve(instance, request, environment);
  const double seconds = stopwatch.seconds();
  environment.check();
  return {schedule.welfare,
          schedule.upper_bound.value_or(0),
          static_cast<double>(count_placed(schedule.meetings)),
          unfairness_of(instance, schedule.meetings),
          static_cast<double>(schedule.rounds),
          static_cast<double>(schedule.messages),
          seconds,
          std::move(schedule.learning_curve),
          schedule.discomfort,
          cpu_seconds_of_thread() - cpu_before};
}

bool depends_on_seed(const proto::Settings& settings) {
  const CentralSolver* solver = find_central_solver(settings.strategy());
  return solver == nullptr || solver->is_random || settings.privacy().noise() > 0;
}

}  // namespace almanac
