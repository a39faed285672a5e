#include "launcher/engine/central/central.hpp"

#include "agents/strategies/privacy.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/problem/score.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/anneal.hpp"
#include "launcher/engine/central/central_series.hpp"
#include "launcher/engine/central/formulation.hpp"
#include "launcher/engine/central/greedy.hpp"
#include "launcher/engine/division/agent_configs.hpp"

namespace almanac {
namespace {

// Decoys are left out, as their owners would refuse them.
Problem as_released(Problem problem, const RunRequest& request) {
  for (Problem::Meeting& meeting : problem.meetings) {
    for (Attendee& attendee : meeting.attendees) {
      const Problem::Person& person = problem.people[attendee.person];
      const std::vector<Offer> open = rules_of(problem, attendee.person).open_offers(attendee.offers, meeting.length);
      attendee.offers = released_offers(open, request.settings.privacy(), problem.calendar, meeting.length,
                                        private_seed(request.seed, person.key), meeting.key);
      std::erase_if(attendee.offers, [&](const Offer& offer) { return value_at(open, offer.start) == 0; });
    }
  }
  for (Problem::Person& person : problem.people) {
    if (request.settings.privacy().hide_busy()) person.days.comfort = {};
  }
  return problem;
}

void by_greed(const Problem& problem, const RunRequest& /*request*/, const Environment& /*environment*/,
              Solution& solution) {
  solution.meetings = place_greedily(problem);
}

void by_integer_program(const Problem& problem, const RunRequest& request, const Environment& environment,
                        Solution& solution) {
  solution.meetings = place_greedily(problem);
  const Stopwatch stopwatch;
  const auto keep_if_better = [&](Placements other) {
    if (steered_score_of(problem, other) > steered_score_of(problem, solution.meetings))
      solution.meetings = std::move(other);
  };
  if (request.warm_start) keep_if_better(*request.warm_start);
  const Formulation formulation(problem);
  const std::vector<char> start = formulation.encode(solution.meetings);
  const auto time_left = [&] { return request.settings.time_limit_seconds() - stopwatch.seconds(); };
  // What the search proves is about its own objective. Where another differs from that, its bound is a relaxation's.
  const auto relaxed = [&](Formulation::Objective objective) {
    const std::optional<BinaryProgram> other = formulation.with_objective(objective);
    return other ? std::optional(solve_with_cbc(*other, start, time_left() / 4, request.hosting, environment,
                                                Search::relaxation_only))
                 : std::nullopt;
  };
  const std::optional<BinarySolution> for_welfare = relaxed(Formulation::Objective::welfare);
  const std::optional<BinarySolution> for_score = relaxed(Formulation::Objective::score);
  const BinarySolution found = solve_with_cbc(formulation.program(), start, time_left(), request.hosting, environment);
  keep_if_better(formulation.decode(found.chosen));
  const auto bound_on = [&](const std::optional<BinarySolution>& relaxation, Utility reached,
                            double constant) -> std::optional<double> {
    constexpr double kSolverTolerance = 1e-6;
    if (!relaxation && found.optimal) return to_real(reached);
    const std::optional<double> bound = relaxation ? relaxation->bound : found.bound;
    return bound ? std::optional(std::max(to_real(reached), *bound + std::abs(*bound) * kSolverTolerance + constant))
                 : std::nullopt;
  };
  const Score score = score_of(problem, solution.meetings);
  const double simple = to_real(formulation.simple_bound());
  solution.upper_bound = std::min(simple, bound_on(for_welfare, score.welfare, 0).value_or(simple));
  const bool is_welfare = !for_welfare && !for_score;
  solution.score_bound = is_welfare ? solution.upper_bound : bound_on(for_score, score.total(), formulation.constant());
  if (solution.score_bound) solution.net_bound = *solution.score_bound - to_real(score.bonus);
  solution.cut_short = !found.optimal;
}

}  // namespace

const std::vector<CentralSolver>& central_solvers() {
  const auto limit_to_a_minute = [](proto::Settings& settings) { settings.set_time_limit_seconds(60); };
  static const std::vector<CentralSolver> table{
      {"greedy", by_greed, {.heeds_time_limit = false, .can_act_at_random = false, .weighs_wishes = true}},
      {"exact",
       by_integer_program,
       {.set_defaults = limit_to_a_minute, .can_act_at_random = false, .weighs_wishes = true},
       /*is_random=*/false,
       /*proves_bound=*/true},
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

Solution solve_centrally(const Problem& problem, const RunRequest& request, const Environment& environment) {
  const bool distorted = distorts_values(request.settings.privacy());
  const Problem released = distorted ? as_released(problem, request) : Problem{};
  const Problem& known = distorted ? released : problem;
  Solution solution{.strategy = request.settings.strategy(),
                    .seed = request.seed,
                    .privacy = privacy_modes(request.settings.privacy())};
  const CentralSolver& solver = *find_central_solver(solution.strategy);
  known.has_series() ? place_in_passes(solver, known, request, environment, solution)
                     : solver.place(known, request, environment, solution);
  if (distorted) solution.upper_bound = solution.score_bound = solution.net_bound = std::nullopt;
  return solution;
}

}  // namespace almanac
