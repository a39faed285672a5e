#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/runtime/address.hpp"
#include "common/runtime/link.hpp"
#include "common/runtime/relay.hpp"
#include "proto/config.pb.h"

namespace almanac {

constexpr std::uint32_t kProtocolVersion = 4;

using FrameSink = std::function<void(NodeId to, std::string frame)>;

// A node's links to the other nodes that it talks to, by their position in its configuration. A link to a peer that is
// `relayed` runs through the hub, and lasts one epoch, as its keys do.
class Peers {
 public:
  struct Peer {
    NodeId node;
    std::string name;
    Link link;
    bool relayed = false;
    bool absent = false;
  };

  Peers(const proto::NodeConfig& config, std::uint64_t incarnation, Instant now);

  std::size_t size() const { return peers_.size(); }
  Peer& operator[](std::size_t position) { return peers_[position]; }
  const Peer& operator[](std::size_t position) const { return peers_[position]; }
  std::optional<std::size_t> find(NodeId node) const;

  void send(std::size_t position, std::string packet);
  Link::Arrival receive(std::size_t position, proto::Frame& frame, Instant now);
  void greet(std::size_t position);

  // Starts the links to relayed peers afresh, under these secrets. They must live until the next call.
  void open_relay(const EpochSecrets& secrets, Instant now);
  // The frame that a relayed peer has sent in this epoch, if that is what the hub has brought.
  std::optional<std::string> unwrap(const proto::Relayed& relayed) const;
  // At the hub: passes it on with the next `transmit`.
  void forward(NodeId from, proto::Relayed relayed);

  // Looks at the links that were used since the last call; after `check_timers`, at all of them.
  void transmit(Instant now, const FrameSink& sink);
  void check_timers();

  // Set if the frame belongs to another protocol version or run.
  std::optional<std::string> why_foreign(const proto::Frame& frame) const;
  // The frame that tells the sender of a foreign frame so.
  std::string refusal() const;

  Duration timeout() const { return timeout_; }

 private:
  std::string serialised(proto::Frame& frame) const;
  std::string carrying(proto::Relayed relayed) const;
  Link new_link(Instant now) const;

  const proto::NodeConfig& config_;
  std::uint64_t incarnation_;
  Duration timeout_;
  std::vector<Peer> peers_;
  std::vector<std::size_t> used_;
  std::optional<Relay> relay_;
  std::vector<std::pair<NodeId, std::string>> forwarded_;
};

}  // namespace almanac
