#include "launcher/engine/solve.hpp"

#include <array>

#include "agents/host/local_agents.hpp"
#include "agents/strategies/registry.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/planning/changes.hpp"
#include "common/planning/fallback.hpp"
#include "common/planning/reasons.hpp"
#include "common/planning/why_absent.hpp"
#include "common/planning/why_moved.hpp"
#include "common/rules/agendas.hpp"
#include "common/rules/score.hpp"
#include "common/rules/violations.hpp"
#include "common/runtime/in_process.hpp"
#include "common/runtime/trace_writer.hpp"
#include "common/support/errors.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/central.hpp"
#include "launcher/engine/cluster/local_cluster.hpp"
#include "launcher/engine/division/partition.hpp"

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
  const std::uint64_t messages = run_in_process(config, local_agents, should_wind_up, trace ? &*trace : nullptr);
  if (trace) trace->close();
  return local_agents.result(messages);
}

Schedule negotiate(const Instance& instance, const RunRequest& request, const Environment& environment) {
  const AgentConfigs configs(instance, request.settings, request.seed);
  const proto::Result result = request.hosting.in_process ? simulate(configs, request, environment)
                                                          : run_local_cluster(configs, request, environment);
  Schedule schedule = reported_schedule(configs.config_for(std::array{kSynchronizer}), result);
  for (const MeetingId id : instance.meetings.ids()) {
    // The whole instance tells more than an event knew, except of agents that stayed away.
    const proto::Reason reason = result.outcomes(static_cast<int>(id.value)).reason();
    if (reason != proto::PARTY_MISSING && reason != proto::EVENT_MISSING) schedule.meetings[id].reason.clear();
  }
  return schedule;
}

}  // namespace

Schedule solve(const Instance& instance, const RunRequest& request, const Environment& environment) {
  environment.on_step(Environment::Step::preparing);
  environment.check();
  Schedule schedule = is_central(request.settings.strategy()) ? solve_centrally(instance, request, environment)
                                                              : negotiate(instance, request, environment);
  if (schedule.cut_short && instance.previous && instance.previous->keeps_places) {
    schedule.meetings = with_valid_places_kept(instance, schedule.meetings);
    schedule.net_bound.reset();
  }
  const Score score = score_of(instance, schedule.meetings);
  schedule.welfare = to_real(score.welfare);
  schedule.discomfort = to_real(score.discomfort);
  schedule.score = to_real(score.total());
  schedule.bonus = instance.default_bonus;
  schedule.welfare_as_reported = false;
  give_reasons(instance, schedule.meetings);
  const Agendas agendas(instance, schedule.meetings);
  const Orders orders(instance);
  const auto explain = [&](MeetingId id, const Previous::Entry& old) {
    return why_not_where_it_was(instance, agendas, orders, schedule.meetings, id, old);
  };
  const auto explain_absence = [&](MeetingId id, PersonId guest) {
    return why_absent(instance, agendas, id, schedule.meetings[id], guest);
  };
  add_changes_and_invites(timetable_of(instance, schedule.meetings), instance.previous, explain, explain_absence,
                          schedule);
  if (const auto violations = find_violations(instance, schedule); !violations.empty()) {
    throw RunError("the schedule breaks a rule, which is a bug in almanac: {}", violations.front());
  }
  return schedule;
}

}  // namespace almanac
