#pragma once

#include <map>
#include <memory>

#include "common/runtime/node.hpp"
#include "common/runtime/zmq/watched_socket.hpp"

namespace almanac {

// A node's sockets: a ROUTER if it listens, and a DEALER for each peer that it connects to.
class Transport {
 public:
  using Receiver = std::function<Node::Reception(std::optional<NodeId> authenticated, std::string_view frame)>;

  // `on_signal` asks for a call to `drain`.
  Transport(asio::io_context& loop, const proto::NodeConfig& config, Receiver receive, std::function<void()> on_signal);

  void send(NodeId to, std::string_view frame);

  // Passes on the frames that have arrived; returns whether there were any.
  bool drain();

 private:
  zmq::socket_t open(zmq::socket_type type);
  std::unique_ptr<WatchedSocket> watch(zmq::socket_t socket, WatchedSocket::Handler on_message);
  void listen(const std::string& endpoint);
  void connect(const proto::Network::Peer& peer);
  void take_routed(WatchedSocket::Parts& parts);

  asio::io_context& loop_;
  Receiver receive_;
  std::function<void()> on_signal_;
  zmq::context_t context_;
  std::unique_ptr<WatchedSocket> router_;
  std::map<NodeId, std::unique_ptr<WatchedSocket>> dealers_;
  std::map<NodeId, std::string> routing_ids_;
  std::vector<WatchedSocket*> unread_;
  bool received_ = false;
};

}  // namespace almanac
