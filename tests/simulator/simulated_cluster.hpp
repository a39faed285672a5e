#pragma once

#include <deque>
#include <optional>

#include "agents/host/replanning/host_agents.hpp"
#include "launcher/deployment/host_configs.hpp"
#include "tests/simulator/referee.hpp"
#include "tests/simulator/simulation.hpp"

namespace almanac::test {

// A run's agents on the simulated network, with a referee watching.
class SimulatedCluster {
 public:
  // With `nodes` 0, each agent has a node of its own. `strategy` replaces the one that the request names.
  SimulatedCluster(const Instance& instance, const RunRequest& request, std::size_t nodes,
                   const Strategy* strategy = nullptr);

  // The hosts of a deployment, with their keys. Their entropy is the system's.
  explicit SimulatedCluster(const Deployment& deployment);

  // These are for before `start`.
  proto::NodeConfig& config(NodeId node) { return members_[node.value].config; }
  SecretSource& secret_source(NodeId node) { return members_[node.value].secret_source; }
  // It is shown every message as it is sent, with the epoch, and each receiver on another node in turn.
  using Tap = std::function<void(std::uint64_t epoch, Address from, Address to, NodeId to_node, const proto::Message&)>;
  void set_tap(Tap tap) { tap_ = std::move(tap); }

  // Sets the network up; `run` then takes it to its end, or to the first foul.
  Simulation& start(const FaultMix& faults, std::uint64_t seed);
  void run();

  std::size_t nodes() const { return members_.size(); }
  const Simulation& simulation() const { return *simulation_; }
  const std::vector<std::string>& fouls() const { return referee_->fouls(); }
  const std::vector<std::string>& complaints() const { return complaints_; }

  // As the synchronizer reported it, with no reasons.
  const std::optional<Schedule>& schedule() const { return schedule_; }

  // The owners whose own agenda differs from the schedule.
  std::vector<std::string> dissenters() const;

 private:
  class Member final : public NodeListener, MessageObserver {
   public:
    Member(SimulatedCluster& cluster, proto::NodeConfig node_config, const Strategy& strategy)
        : config(std::move(node_config)), local_agents(config, strategy), cluster_(cluster) {}

    void notice(const std::string& /*text*/) override {}
    void complaint(const std::string& text) override { cluster_.complaints_.push_back(text); }
    void agents_finished(std::uint64_t epoch, const proto::Attendance& attendance) override;
    void run_finished(std::uint64_t epoch, std::uint64_t messages) override;
    proto::Attendance attendance() const override { return local_agents.attendance(); }
    MessageObserver* observer() override { return this; }
    void record(std::uint64_t epoch, std::uint64_t clock, Address from, std::span<const Address> to,
                const proto::Message& message) override;

    proto::NodeConfig config;
    HostAgents local_agents;
    SecretSource secret_source;

   private:
    SimulatedCluster& cluster_;
  };
  using StartsById = std::map<std::string, Slot>;

  const Instance& instance_;
  std::deque<Member> members_;
  std::optional<Referee> referee_;
  std::optional<Simulation> simulation_;
  std::vector<std::string> complaints_;
  std::map<std::string, StartsById> agendas_;
  std::optional<Schedule> schedule_;
  Tap tap_;
};

// A hub, and so many hosts without addresses, among which the people are dealt out in turn.
Hosts hosts_behind_a_hub(const Instance& instance, std::size_t count);

Placements without_reasons(Placements placements);

}  // namespace almanac::test
