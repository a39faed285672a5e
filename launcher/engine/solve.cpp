#include "launcher/engine/solve.hpp"

#include <array>

#include "agents/host/local_agents.hpp"
#include "agents/strategies/registry.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/compile/steering.hpp"
#include "common/problem/panels.hpp"
#include "common/replan/fallback.hpp"
#include "common/replan/following.hpp"
#include "common/replan/staying_in_rooms.hpp"
#include "common/runtime/in_process.hpp"
#include "common/runtime/trace_writer.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/cluster/local_cluster.hpp"
#include "launcher/engine/division/partition.hpp"
#include "launcher/engine/open_meetings.hpp"

namespace almanac {
namespace {

proto::Result simulate(const AgentConfigs& configs, const RunRequest& request, const Environment& environment) {
  std::vector<Address> agents = configs.everyone();
  order_by_neighbourhood(configs, agents);
  proto::NodeConfig config = configs.config_for(agents);
  *config.mutable_output() = request.hosting.output();
  config.mutable_output()->set_directory(request.trace_directory);
  std::optional<TraceWriter> trace;
  if (request.hosting.trace) trace.emplace(config);
  LocalAgents local_agents(config);
  const bool anytime = find_strategy(request.settings.strategy())->anytime;
  const double limit = request.settings.time_limit_seconds();
  const Stopwatch stopwatch;
  environment.on_step(Environment::Step::running);
  const auto should_wind_up = [&] {
    environment.progress(local_agents.synchronizer()->standing(), configs.address_map().meetings);
    environment.check(anytime);
    return (anytime && environment.asked_to_end()) || (limit > 0 && stopwatch.seconds() >= limit);
  };
  const std::uint64_t messages =
      run_in_process(config, local_agents, should_wind_up, trace ? &*trace : nullptr, request.attempt);
  if (trace) trace->close();
  return local_agents.result(messages);
}

Solution negotiate_among_agents(const Problem& problem, const RunRequest& request, const Environment& environment) {
  const AgentConfigs configs(problem, request.settings, request.seed);
  const proto::Result result = request.hosting.in_process ? simulate(configs, request, environment)
                                                          : run_local_cluster(configs, request, environment);
  return solution_of(configs.config_for(std::array{kSynchronizer}), result);
}

Solution negotiate_all(const Problem& problem, const RunRequest& request, const Environment& environment) {
  environment.on_step(Environment::Step::preparing);
  return is_central(request.settings.strategy()) ? solve_centrally(problem, request, environment)
                                                 : negotiate_among_agents(problem, request, environment);
}

Solution negotiate_times(const Problem& problem, const RunRequest& request, const Environment& environment) {
  if (!problem.previous.empty() && !problem.opens_all)
    return negotiate_open_meetings(problem, request, environment, negotiate_all, Reach::all_steps);
  Solution solution = negotiate_all(problem, request, environment);
  if (solution.cut_short && !problem.previous.empty()) {
    solution.meetings = with_valid_places_kept(problem, solution.meetings);
    solution.net_bound.reset();
  }
  if (std::ranges::none_of(problem.meetings, may_need_mending)) return solution;
  return mended(std::move(solution), problem, request, environment, negotiate_all, mend);
}

Solution with_people_and_rooms(Solution solution, const Problem& problem, const RunRequest& request,
                               const Environment& environment) {
  if (follows_choices(problem)) {
    solution = mended(std::move(solution), problem, request, environment, negotiate_all, follow_the_chosen);
    // The bounds were proven before it was known who must attend the meetings `with_chosen_of` others.
    if (solution.upper_bound) solution.upper_bound = simple_bound_on_welfare(problem);
    solution.score_bound = solution.net_bound = std::nullopt;
  }
  // Dealing the rooms out again takes knowing who attends what, which no one does in a sealed run.
  if (!request.settings.sealed()) let_people_stay_in_rooms(problem, solution.meetings);
  return solution;
}

}  // namespace

Solution negotiate(const Problem& problem, const RunRequest& request, const Environment& environment) {
  environment.on_step(Environment::Step::preparing);
  environment.check();
  return with_people_and_rooms(negotiate_times(problem, request, environment), problem, request, environment);
}

Solution negotiate_in_free_time(const Problem& problem, const RunRequest& request, const Environment& environment) {
  return with_people_and_rooms(negotiate_open_meetings(problem, request, environment, negotiate_all, Reach::free_time),
                               problem, request, environment);
}

Schedule solve(const Instance& instance, const RunRequest& request, const Environment& environment) {
  const Problem problem = steered_problem_of(instance);
  return apply(instance, problem, negotiate(problem, request, environment)).schedule;
}

}  // namespace almanac
