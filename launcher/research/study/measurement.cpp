#include "launcher/research/study/measurement.hpp"

#include <algorithm>

#include "common/model/metrics.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {

Measurement measure(const Instance& instance, const RunRequest& request, const Environment& environment) {
  const Stopwatch stopwatch;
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
          schedule.discomfort};
}

bool depends_on_seed(const proto::Settings& settings) {
  return !is_central(settings.strategy()) || settings.privacy().noise() > 0;
}

}  // namespace almanac
