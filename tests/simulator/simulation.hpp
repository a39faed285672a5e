#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "common/runtime/node.hpp"
#include "tests/simulator/fault_mix.hpp"

namespace almanac {

// The simulator on a faulty network: the real nodes and links of a run, on one thread and in virtual time.
// One seed gives one history.
class Simulation {
 public:
  struct Process {
    const proto::NodeConfig* config;
    AgentFactory* local_agents;
    NodeListener* listener;
    SecretSource secret_source;
  };

  // `processes` is in order of node number.
  Simulation(const std::vector<Process>& processes, FaultMix faults, std::uint64_t seed);

  // That node is off from that frame on, for so long; by default for good.
  void take_down(NodeId node, std::uint64_t at_frame, Duration lasts = Duration::max() / 2);

  // Handles the next frame or timer. False once every node has ended or is down for good.
  bool step();

  Instant now() const { return now_; }
  std::uint64_t frames() const { return frames_; }
  std::uint64_t history_hash() const { return hash_; }
  const std::map<std::string, std::uint64_t>& faults_fired() const { return fired_; }

  // Null while it is down.
  const Node* node(NodeId id) const { return hosts_[id].node.get(); }

 private:
  struct Host {
    Process process;
    Random random;  // For its clock and the frames that it sends.
    double clock_rate = 1;
    Duration clock_offset{0};
    std::unique_ptr<Node> node;
    std::uint64_t life = 0;        // Timers of an earlier one are void.
    std::uint64_t connection = 0;  // So are frames.
    Instant down_until{0};
    Instant stalled_until{0};
    Instant deaf_until{0};
    Instant mute_until{0};
    bool far_side = false;
  };

  void at(Instant time, std::function<void()> action);
  Instant clock_of(const Host& host) const;
  void boot(NodeId id);
  void tick(NodeId id, std::uint64_t life);
  void work(NodeId id);
  void carry(NodeId from, NodeId to, std::string frame);
  void tamper(NodeId& to, std::string& bytes);
  void dispatch(NodeId from, NodeId to, std::string frame, Duration delay);
  void arrive(NodeId from, NodeId to, const std::string& frame, std::uint64_t connection);
  void strike(const Incident& incident);
  void clog(Duration lasts);

  FaultMix faults_;
  Random random_;
  IdVector<NodeId, Host> hosts_;
  std::multimap<Instant, std::function<void()>> agenda_;  // Equal times keep their order.
  Instant now_{0};
  Instant split_until_{0};
  std::size_t next_incident_ = 0;
  std::uint64_t frames_ = 0;
  std::uint64_t hash_ = 0;
  std::vector<std::pair<NodeId, std::string>> relayed_;  // What a tampering hub remembers.
  std::map<std::string, std::uint64_t> fired_;
};

}  // namespace almanac
