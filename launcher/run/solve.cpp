#include "launcher/run/solve.hpp"

#include <array>

#include "agents/host/configured_crew.hpp"
#include "agents/strategies/registry.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/model/metrics.hpp"
#include "common/model/occupancy.hpp"
#include "common/model/replanning.hpp"
#include "common/model/violations.hpp"
#include "common/runtime/simulator/in_process.hpp"
#include "common/runtime/trace_writer.hpp"
#include "common/support/errors.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/cluster/local_cluster.hpp"
#include "launcher/cluster/placement.hpp"
#include "launcher/run/interruption.hpp"
#include "launcher/solvers/central.hpp"

namespace almanac {
namespace {

proto::Result simulate(const Shares& shares, const RunRequest& request, const ProgressSink& progress) {
  std::vector<Address> agents = shares.everyone();
  order_by_neighbourhood(shares, agents);
  proto::NodeConfig config = shares.config_for(agents);
  *config.mutable_output() = request.output();
  std::optional<TraceWriter> trace;
  if (request.trace) trace.emplace(config);
  ConfiguredCrew crew(config);
  const bool anytime = find_strategy(request.settings.strategy())->anytime;
  const double limit = request.settings.time_limit_seconds();
  const Stopwatch stopwatch;
  const DeferInterruption deferred;
  const auto should_wind_up = [&] {
    if (interruptions() > (anytime ? 1 : 0)) throw Interrupted("interrupted");
    progress(crew.synchronizer()->standing());
    return interruptions() > 0 || (limit > 0 && stopwatch.seconds() >= limit);
  };
  const std::uint64_t messages = run_in_process(config, crew, should_wind_up, trace ? &*trace : nullptr);
  if (trace) trace->close();
  return crew.result(messages);
}

Schedule negotiate(const Instance& instance, const RunRequest& request, const ProgressSink& progress) {
  const Shares shares(instance, request.settings, request.seed,
                      request.in_process ? Shares::Calendars::told : Shares::Calendars::read_by_agents);
  const proto::Result result =
      request.in_process ? simulate(shares, request, progress) : run_local_cluster(shares, request, progress);
  Schedule schedule = reported_schedule(shares.config_for(std::array{kSynchronizer}), result);
  for (const MeetingId id : instance.meetings.ids()) {
    // The whole instance tells more than an event knew, except of agents that stayed away.
    const proto::Reason reason = result.outcomes(static_cast<int>(id.value)).reason();
    if (reason != proto::PARTY_MISSING && reason != proto::EVENT_MISSING) schedule.meetings[id].reason.clear();
  }
  return schedule;
}

}  // namespace

std::vector<std::string> strategy_names() {
  std::vector<std::string> names;
  for (const Strategy& strategy : distributed_strategies()) names.emplace_back(strategy.name);
  names.insert(names.end(), central_strategies().begin(), central_strategies().end());
  return names;
}

Schedule solve(const Instance& instance, const RunRequest& request, const ProgressSink& progress) {
  Schedule schedule = is_central(request.settings.strategy()) ? solve_centrally(instance, request)
                                                              : negotiate(instance, request, progress);
  schedule.welfare = to_real(welfare_of(instance, schedule.meetings));
  schedule.welfare_as_reported = false;
  give_reasons(instance, schedule.meetings);
  add_changes_and_invites(instance, schedule);
  if (const auto violations = find_violations(instance, schedule); !violations.empty()) {
    throw RunError("the schedule breaks a rule, which is a bug in almanac: {}", violations.front());
  }
  return schedule;
}

}  // namespace almanac
