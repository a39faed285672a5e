#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "common/runtime/agent.hpp"
#include "proto/config.pb.h"
#include "proto/link.pb.h"

namespace almanac {

// Sees every message that the agents of a process send.
class MessageObserver {
 public:
  virtual ~MessageObserver() = default;
  virtual void record(std::uint64_t epoch, std::uint64_t clock, Address from, std::span<const Address> to,
                      const proto::Message& message) = 0;

  // Whether it is also to see those that come from other processes.
  virtual bool wants_arrivals() const { return false; }
};

// Runs the agents of one process for one epoch, and routes their messages. Those among them are handed over in memory,
// in waves: all that is waiting is delivered, and the answers are the next wave. Those for another process are gathered
// into one packet. Between any two agents, messages keep their order.
class Dispatcher {
 public:
  using Complaint = std::function<void(const std::string&)>;
  using PacketSink = std::function<void(std::size_t peer, std::string packet)>;

  Dispatcher(const proto::NodeConfig& config, std::vector<AgentFactory::Member> members, std::uint64_t epoch,
             Complaint complain, MessageObserver* observer);

  void start();

  // Delivers a packet from the peer at that position of the configuration.
  void accept(std::size_t peer, const proto::Packet& packet);

  // Delivers the messages that are waiting here; their answers are the next wave.
  void deliver_wave();
  std::size_t backlog() const { return backlog_; }

  // Hands over the packets of each peer for which an urgent message is waiting.
  void flush(const PacketSink& sink);

  void wind_up();
  bool finished();
  std::string awaited() const { return members_.empty() ? "" : members_.front().agent->awaited(); }
  std::uint64_t messages_sent() const { return messages_sent_; }

 private:
  static constexpr std::uint32_t kNowhere = UINT32_MAX;

  struct Route {
    Agent* agent = nullptr;
    std::uint32_t peer = kNowhere;
    bool due = false;  // The broadcast in hand has yet to reach this agent.
  };
  struct PeerBuffer {
    std::vector<std::string> packets;
    std::vector<std::uint32_t> recipients;  // That peer's receivers of the message being routed.
    bool urgent = false;                    // It holds a message that cannot wait for a later one.
  };

  void deliver_to_all(Address from, std::span<const Address> receivers, const proto::Message& message);
  void deliver(Address from, Address to, const proto::Message& message);
  void route_new_posts();
  void pack(PeerBuffer& buffer, const Outbox::Post& post);

  std::vector<AgentFactory::Member> members_;
  std::uint64_t epoch_;
  Complaint complain_;
  MessageObserver* observer_;
  IdVector<Address, Route> routes_;
  std::vector<PeerBuffer> buffers_;
  std::vector<std::uint32_t> addressed_;  // The peers that the message being routed goes to.
  std::vector<std::uint32_t> urgent_;
  std::vector<Address> receivers_;
  proto::Packet envelope_;
  std::array<Outbox, 2> outboxes_;
  Outbox* filling_ = outboxes_.data();
  Outbox* delivering_ = &outboxes_[1];
  std::size_t routed_ = 0;   // How many posts of `filling_` have been routed.
  std::size_t backlog_ = 0;  // Messages that wait for an agent of this process.
  std::size_t finished_ = 0;
  std::uint64_t clock_ = 0;  // A Lamport clock, which orders traces.
  std::uint64_t messages_sent_ = 0;
};

// "propose", "start_round", ...
std::string type_of(const proto::Message& message);

}  // namespace almanac
