#include "launcher/engine/central/central.hpp"

#include "agents/strategies/privacy.hpp"
#include "common/model/metrics.hpp"
#include "common/planning/bonuses.hpp"
#include "common/rules/instance_rules.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/formulation.hpp"
#include "launcher/engine/central/greedy.hpp"
#include "launcher/engine/division/agent_configs.hpp"

namespace almanac {
namespace {

// Decoys are left out, as their owners would refuse them.
Instance as_released(Instance instance, const RunRequest& request) {
  for (Meeting& meeting : instance.meetings) {
    for (Attendee& attendee : meeting.attendees) {
      const Person& person = instance.people[attendee.person];
      const std::vector<Offer> open = rules_of(instance, attendee.person).open_offers(attendee.offers, meeting.length);
      attendee.offers = released_offers(open, request.settings.privacy(), instance.calendar, meeting.length,
                                        private_seed(request.seed, person.id), meeting.id);
      std::erase_if(attendee.offers, [&](const Offer& offer) { return value_at(open, offer.start) == 0; });
    }
  }
  return instance;
}

void by_greed(const Instance& instance, const RunRequest& /*request*/, const Environment& /*environment*/,
              Schedule& schedule) {
  schedule.meetings = place_greedily(instance);
}

void by_integer_program(const Instance& instance, const RunRequest& request, const Environment& environment,
                        Schedule& schedule) {
  schedule.meetings = place_greedily(instance);
  const Stopwatch stopwatch;
  const auto keep_if_better = [&](Placements other) {
    if (score_of(instance, other) > score_of(instance, schedule.meetings)) schedule.meetings = std::move(other);
  };
  if (request.warm_start) keep_if_better(*request.warm_start);
  const Formulation formulation(instance);
  const std::vector<char> start = formulation.encode(schedule.meetings);
  const auto time_left = [&] { return request.settings.time_limit_seconds() - stopwatch.seconds(); };
  // What the search proves is about welfare and bonuses together, so with bonuses the bound is the relaxation's.
  const std::optional<BinaryProgram> plain = formulation.without_bonuses();
  const BinarySolution relaxed =
      plain ? solve_with_cbc(*plain, start, time_left() / 2, environment, Search::relaxation_only) : BinarySolution{};
  const BinarySolution solution = solve_with_cbc(formulation.program(), start, time_left(), environment);
  keep_if_better(formulation.decode(solution.chosen));
  const double welfare = to_real(welfare_of(instance, schedule.meetings));
  constexpr double kSolverTolerance = 1e-6;
  const double simple = to_real(formulation.simple_bound());
  const double bound = std::min(simple, (plain ? relaxed : solution).bound.value_or(simple) * (1 + kSolverTolerance));
  schedule.upper_bound = solution.optimal && !plain ? welfare : std::max(welfare, bound);
  schedule.cut_short = !solution.optimal;
}

}  // namespace

const std::vector<CentralSolver>& central_solvers() {
  const auto limit_to_a_minute = [](proto::Settings& settings) { settings.set_time_limit_seconds(60); };
  static const std::vector<CentralSolver> table{
      {"greedy", by_greed, {.heeds_time_limit = false, .can_act_at_random = false}},
      {"exact", by_integer_program, {.set_defaults = limit_to_a_minute, .can_act_at_random = false}}};
  return table;
}

const CentralSolver* find_central_solver(std::string_view name) {
  const auto found = std::ranges::find(central_solvers(), name, &CentralSolver::name);
  return found == central_solvers().end() ? nullptr : &*found;
}

Schedule solve_centrally(const Instance& instance, const RunRequest& request, const Environment& environment) {
  const bool distorted = distorts_values(request.settings.privacy());
  const Instance released = distorted ? as_released(instance, request) : Instance{};
  const Instance& known = distorted ? released : instance;
  Schedule schedule{.strategy = request.settings.strategy(),
                    .seed = request.seed,
                    .privacy = privacy_modes(request.settings.privacy())};
  find_central_solver(schedule.strategy)->place(known, request, environment, schedule);
  if (distorted) schedule.upper_bound.reset();
  return schedule;
}

}  // namespace almanac
