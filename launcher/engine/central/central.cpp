#include "launcher/engine/central/central.hpp"

#include "agents/strategies/privacy.hpp"
#include "common/planning/bonuses.hpp"
#include "common/rules/instance_rules.hpp"
#include "common/rules/score.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/anneal.hpp"
#include "launcher/engine/central/central_series.hpp"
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
  for (Person& person : instance.people) {
    if (request.settings.privacy().hide_busy()) person.days.comfort = {};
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
    if (steered_score_of(instance, other) > steered_score_of(instance, schedule.meetings))
      schedule.meetings = std::move(other);
  };
  if (request.warm_start) keep_if_better(*request.warm_start);
  const Formulation formulation(instance);
  const std::vector<char> start = formulation.encode(schedule.meetings);
  const auto time_left = [&] { return request.settings.time_limit_seconds() - stopwatch.seconds(); };
  // What the search proves is about its own objective. Where another differs from that, its bound is a relaxation's.
  const auto relaxed = [&](Formulation::Objective objective) {
    const std::optional<BinaryProgram> other = formulation.with_objective(objective);
    return other ? std::optional(solve_with_cbc(*other, start, time_left() / 4, environment, Search::relaxation_only))
                 : std::nullopt;
  };
  const std::optional<BinarySolution> for_welfare = relaxed(Formulation::Objective::welfare);
  const std::optional<BinarySolution> for_score = relaxed(Formulation::Objective::score);
  const BinarySolution solution = solve_with_cbc(formulation.program(), start, time_left(), environment);
  keep_if_better(formulation.decode(solution.chosen));
  const auto bound_on = [&](const std::optional<BinarySolution>& relaxation, Utility reached,
                            double constant) -> std::optional<double> {
    constexpr double kSolverTolerance = 1e-6;
    if (!relaxation && solution.optimal) return to_real(reached);
    const std::optional<double> bound = relaxation ? relaxation->bound : solution.bound;
    return bound ? std::optional(std::max(to_real(reached), *bound + std::abs(*bound) * kSolverTolerance + constant))
                 : std::nullopt;
  };
  const Score score = score_of(instance, schedule.meetings);
  const double simple = to_real(formulation.simple_bound());
  schedule.upper_bound = std::min(simple, bound_on(for_welfare, score.welfare, 0).value_or(simple));
  const bool is_welfare = !for_welfare && !for_score;
  schedule.score_bound = is_welfare ? schedule.upper_bound : bound_on(for_score, score.total(), formulation.constant());
  if (schedule.score_bound) schedule.net_bound = *schedule.score_bound - to_real(score.bonus);
  schedule.cut_short = !solution.optimal;
}

}  // namespace

const std::vector<CentralSolver>& central_solvers() {
  const auto limit_to_a_minute = [](proto::Settings& settings) { settings.set_time_limit_seconds(60); };
  static const std::vector<CentralSolver> table{
      {"greedy", by_greed, {.heeds_time_limit = false, .can_act_at_random = false, .weighs_wishes = true}},
      {"exact",
       by_integer_program,
       {.set_defaults = limit_to_a_minute, .can_act_at_random = false, .weighs_wishes = true}},
      {"anneal",
       place_by_annealing,
       {.set_defaults = use_least_effort, .own = {effort_option()}, .can_act_at_random = false, .weighs_wishes = true},
       /*is_random=*/true}};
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
  const CentralSolver& solver = *find_central_solver(schedule.strategy);
  known.has_series() ? place_in_passes(solver, known, request, environment, schedule)
                     : solver.place(known, request, environment, schedule);
  if (distorted) schedule.upper_bound = schedule.score_bound = schedule.net_bound = std::nullopt;
  return schedule;
}

}  // namespace almanac
