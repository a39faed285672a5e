#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/runtime/dispatcher.hpp"
#include "common/runtime/membership.hpp"
#include "common/runtime/peers.hpp"
#include "common/runtime/replanning.hpp"

namespace almanac {

// What a node tells the program around it.
class NodeListener {
 public:
  virtual ~NodeListener() = default;

  virtual void notice(const std::string& text) = 0;

  // Says that something which a peer sent was dropped.
  virtual void complaint(const std::string& text) = 0;

  // This node's agents have their results. A later epoch may bring this again. If it throws, the run fails everywhere.
  virtual void agents_finished(std::uint64_t epoch, const proto::Attendance& attendance) = 0;
  // At the hub, once its agents have finished.
  virtual proto::Attendance attendance() const { return {}; }
  // At the hub: all nodes are done. The run is settled unless this throws.
  virtual void run_finished(std::uint64_t epoch, std::uint64_t messages) = 0;
  // At the hub: the epoch of this run whose results are in place, even from an earlier start of the process; or 0.
  virtual std::uint64_t settled_epoch() const { return 0; }
  // At the other nodes.
  virtual void hub_closed(const proto::Close& /*close*/) {}

  virtual MessageObserver* observer() { return nullptr; }
};

// One process of a run, as a state machine: its agents, its links, and its part in starting, restarting and ending. The
// ZeroMQ host and the tests' simulator both drive it.
//
// An "epoch" is one attempt at the negotiation. After any process restarts, the hub issues a higher one and every node
// makes its agents afresh. Agents only ever see messages of their own epoch, so they need no recovery code.
// A re-plan in steps (replanning.hpp) takes an epoch for each negotiation, and after a restart begins with the first.
class Node {
 public:
  struct Reception {
    std::optional<NodeId> sender;  // Set if the frame was sound, so that its route may be used for answers.
    std::string reply;             // For whoever sent it, if not empty.
  };

  Node(const proto::NodeConfig& config, AgentFactory& local_agents, NodeListener& listener, std::uint64_t incarnation,
       Instant now, SecretSource secret_source = {});

  // `authenticated` is the node that the transport vouches for, where it can.
  Reception receive(std::optional<NodeId> authenticated, std::string_view bytes, Instant now);

  // Does a step of the work at hand and sends what is due. Call it after any other call, until it returns false.
  bool work(Instant now, const FrameSink& sink);

  // Call this a few times a second.
  void tick(Instant now);

  void wind_up();

  bool ended() const { return ended_; }
  const std::string& failure() const { return failure_; }

 private:
  struct Held {
    std::size_t peer;
    std::string packet;
  };

  Reception refuse_foreign(std::optional<NodeId> sender, const proto::Frame& frame, const std::string& why);
  void take_relayed(NodeId sender, proto::Relayed relayed, Instant now);
  void take_frame(std::size_t peer, proto::Frame& frame, Instant now);
  void take_packet(std::size_t peer, std::string bytes, Instant now);
  void obey_hub(const proto::Packet& control, Instant now);
  void obey_begin(const proto::Packet& control, Instant now);
  void take_keys(const proto::Packet& control, Instant now);
  void tell_hub(proto::Packet packet);
  void begin(std::uint64_t epoch, Instant now);
  void note_progress(Instant now);
  void end_epoch();
  void begin_as_hub(Instant now);
  std::optional<proto::Ruling> take_steps();
  void announce_attendance();
  void finish_epoch(Instant now);
  std::uint64_t messages_sent() const { return messages_of_earlier_steps_ + agents_->messages_sent(); }
  void watch_as_hub(Instant now);
  void watch_as_member(Instant now);
  void close(const std::string& failure, Instant now);

  const proto::NodeConfig& config_;
  AgentFactory& local_agents_;
  Replanning* replanning_;
  NodeListener& listener_;
  std::uint64_t incarnation_;
  SecretSource secret_source_;
  std::unique_ptr<EpochSecrets> secrets_;
  std::unique_ptr<EpochSecrets> next_secrets_;  // Of an epoch that has been issued, and awaits the other hosts' keys.
  Peers peers_;
  std::optional<Membership> membership_;  // The hub's.
  std::optional<Dispatcher> agents_;
  std::uint64_t epoch_ = 0;
  std::uint64_t issued_epoch_ = 0;  // The highest that the hub has told this node of.
  std::vector<Held> held_;          // Packets that overtook the start of their epoch.
  std::size_t held_bytes_ = 0;
  std::vector<char> parse_block_;
  Instant born_;
  Instant began_{};
  Instant first_step_began_{};
  Instant last_progress_{};
  std::uint64_t messages_at_last_progress_ = 0;
  std::optional<proto::Attendance> attendance_;  // Of this epoch; unset while it is awaited.
  std::optional<proto::Step> step_;              // Of this epoch, in a re-plan in steps.
  std::optional<proto::Step> survey_;            // That awaits this node's findings, or at the hub those of the others.
  std::uint64_t messages_of_earlier_steps_ = 0;
  std::string refusal_;  // What a hub of another run last answered.
  bool wound_up_ = false;
  bool keeps_places_ = false;  // Of this epoch.
  bool done_ = false;
  bool reported_unreachable_ = false;
  bool hub_missed_ = false;
  std::optional<Instant> closing_until_;
  bool ended_ = false;
  std::string failure_;
};

}  // namespace almanac
