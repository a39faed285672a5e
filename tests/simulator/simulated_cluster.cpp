#include "tests/simulator/simulated_cluster.hpp"

#include <gtest/gtest.h>

#include "agents/strategies/registry.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/compile/apply.hpp"
#include "common/compile/steering.hpp"
#include "launcher/engine/division/topology.hpp"

namespace almanac::test {

SimulatedCluster::SimulatedCluster(const Instance& instance, const RunRequest& request, std::size_t nodes,
                                   const Strategy* strategy)
    : instance_(instance) {
  const Problem problem = steered_problem_of(instance);
  const AgentConfigs configs(problem, request.settings, request.seed);
  const Topology topology(configs, nodes == 0 ? process_per_agent(configs.address_map()) : pack_agents(configs, nodes),
                          nodes == 0 ? configs.address_map().agents() : nodes);
  IdVector<NodeId, Site> sites;
  for (const NodeId node : IdRange<NodeId>{topology.size()}) sites.push_back({.name = topology.describe(node)});
  for (const NodeId node : sites.ids()) {
    members_.emplace_back(*this, topology.config_for(node, sites, 1, request.hosting.network()),
                          strategy != nullptr ? *strategy : *find_strategy(request.settings.strategy()));
  }
}

SimulatedCluster::SimulatedCluster(const Deployment& deployment) : instance_(deployment.instance) {
  const HostConfigs configs(deployment);
  for (const NodeId node : deployment.hosts.ids()) {
    members_.emplace_back(*this, configs.config_for(node), *find_strategy(deployment.request.settings.strategy()))
        .secret_source.host_key = configs.key_for(node);
  }
}

Simulation& SimulatedCluster::start(const FaultMix& faults, std::uint64_t seed) {
  std::vector<Simulation::Process> processes;
  processes.reserve(members_.size());
  for (Member& member : members_)
    processes.push_back({&member.config, &member.local_agents, &member, member.secret_source});
  complaints_.clear();
  agendas_.clear();
  schedule_.reset();
  referee_.emplace(instance_);
  return simulation_.emplace(processes, faults, seed);
}

void SimulatedCluster::run() {
  constexpr std::uint64_t kMostSteps = 20'000'000;
  for (std::uint64_t steps = 0; fouls().empty() && simulation_->step(); ++steps)
    ASSERT_LT(steps, kMostSteps) << "it does not end";
}

std::vector<std::string> SimulatedCluster::dissenters() const {
  std::map<std::string, StartsById> expected;
  for (const MeetingId id : instance_.meetings.ids()) {
    const Meeting& meeting = instance_.meetings[id];
    const Placement& placement = schedule_.value().meetings[id];
    for (const Attendee& attendee : meeting.attendees) {
      if (placement.includes(attendee.person))
        expected[instance_.people[attendee.person].id][meeting.id] = *placement.start;
    }
    for (const RoomId room : placement.all_rooms()) expected[instance_.rooms[room].id][meeting.id] = *placement.start;
  }
  for (const auto& written : agendas_) expected[written.first];
  std::vector<std::string> names;
  for (const auto& [owner, agenda] : expected) {
    if (!agendas_.contains(owner) || agendas_.at(owner) != agenda) names.push_back(owner);
  }
  return names;
}

void SimulatedCluster::Member::record(std::uint64_t epoch, std::uint64_t clock, Address from,
                                      std::span<const Address> to, const proto::Message& message) {
  if (local_agents.scope() && local_agents.scope()->is_for_a_quorum()) cluster_.referee_->expect_quorums_in(epoch);
  cluster_.referee_->record(epoch, clock, from, to, message);
  if (!cluster_.tap_) return;
  for (const proto::Network::Peer& peer : config.network().peers()) {
    for (const Address receiver : to) {
      if (std::ranges::count(peer.agents(), receiver.value) > 0)
        cluster_.tap_(epoch, from, receiver, NodeId(peer.node()), message);
    }
  }
}

void SimulatedCluster::Member::agents_finished(std::uint64_t /*epoch*/, const proto::Attendance& /*attendance*/) {
  if (cluster_.schedule_) return;
  for (const proto::OwnerShare& owner : config.owners()) {
    StartsById& agenda = cluster_.agendas_[owner.id()] = {};
    for (const auto& appointment : local_agents.places().agenda_of(owner))
      agenda[appointment.meeting] = appointment.span.start;
  }
}

void SimulatedCluster::Member::run_finished(std::uint64_t /*epoch*/, std::uint64_t messages) {
  cluster_.schedule_ = reported_schedule(solution_of(config, local_agents.result(messages)));
  cluster_.schedule_->meetings = without_reasons(cluster_.schedule_->meetings);
}

Hosts hosts_behind_a_hub(const Instance& instance, std::size_t count) {
  Hosts hosts;
  hosts.push_back({.name = "hub", .address = "127.0.0.1"});
  for (std::size_t nth = 1; nth <= count; ++nth) hosts.push_back({.name = "host" + std::to_string(nth)});
  const AddressMap address_map{instance.meetings.size(), instance.people.size()};
  for (const PersonId id : instance.people.ids())
    hosts[NodeId(1 + id.value % count)].pinned.push_back(address_map.address(id));
  return hosts;
}

Placements without_reasons(Placements placements) {
  for (Placement& placement : placements) placement.reason.clear();
  return placements;
}

}  // namespace almanac::test
