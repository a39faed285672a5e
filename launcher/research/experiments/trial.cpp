#include "launcher/research/experiments/trial.hpp"

#include <fmt/core.h>

#include "common/support/random.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {
namespace {

// Generated together, so that the days share their people and clusters.
Instance all_on_one_day(GeneratorSettings shape) {
  shape.calendar.days = 1;
  return generate_instance(shape);
}

Instance repeated_daily(const GeneratorSettings& shape) {
  Instance instance = all_on_one_day(shape);
  instance.calendar = shape.calendar;
  for (Meeting& meeting : instance.meetings) {
    for (Attendee& attendee : meeting.attendees) {
      const std::vector<Offer> first_day = attendee.offers;
      for (int day = 1; day < shape.calendar.days; ++day) {
        for (const Offer& offer : first_day)
          attendee.offers.push_back({offer.start + day * shape.calendar.slots_per_day, offer.value});
      }
    }
  }
  return instance;
}

// Each day's share of the meetings is solved alone, and goes on its own day.
Placements solve_day_by_day(const GeneratorSettings& shape, RunRequest request, const Environment& environment) {
  const int days = shape.calendar.days;
  request.settings.set_time_limit_seconds(request.settings.time_limit_seconds() / days);
  const Instance whole = all_on_one_day(shape);
  Placements placements;
  for (int day = 0; day < days; ++day) {
    Instance part = whole;
    part.meetings.assign(whole.meetings.begin() + shape.meetings * day / days,
                         whole.meetings.begin() + shape.meetings * (day + 1) / days);
    for (const Placement& placement : solve(part, request, environment).meetings) {
      placements.emplace_back().start =
          placement.start ? std::optional(*placement.start + day * shape.calendar.slots_per_day) : std::nullopt;
    }
  }
  return placements;
}

}  // namespace

std::string Workload::kind() const {
  if (combined) return "combined";
  return shape.random_preferences ? "random" : "office";
}

std::string Workload::key() const {
  return fmt::format("{}/p{}/m{}/d{}/t{}/l{}/i{}", kind(), shape.people, shape.meetings, shape.calendar.days,
                     shape.starts, longest.value_or(0), shape.seed);
}

Instance Workload::make() const {
  Instance instance = combined ? repeated_daily(shape) : generate_instance(shape);
  for (Meeting& meeting : instance.meetings)
    meeting.length = std::min(meeting.length, longest.value_or(meeting.length));
  return instance;
}

std::string Trial::key() const {
  return fmt::format("{}/{}/s{}/{:x}{}", workload.key(), request.settings.strategy(), request.seed,
                     derive_seed(0, request.settings.SerializeAsString()),
                     lie ? fmt::format("/{}{}", name_of(lie->kind), lie->liars) : "");
}

Measurement Trial::run(const Environment& environment) const {
  if (lie) return measure_with_liars(workload.make(), request, *lie, environment);
  RunRequest prepared = request;
  if (workload.combined && request.settings.strategy() == "exact")
    prepared.warm_start = solve_day_by_day(workload.shape, request, environment);
  return measure(workload.make(), prepared, environment);
}

}  // namespace almanac
