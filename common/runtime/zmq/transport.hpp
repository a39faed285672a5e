#pragma once

#include <map>
#include <memory>

#include "common/runtime/node.hpp"
#include "common/runtime/zmq/authenticator.hpp"

namespace almanac {

// A node's sockets: a ROUTER if it listens, and a DEALER for each peer that it connects to.
class Transport {
 public:
  struct Handlers {
    std::function<Node::Reception(std::optional<NodeId> authenticated, std::string_view frame)> receive;
    std::function<void()> on_signal;  // Asks for a call to `drain`.
    std::function<void(const std::string&)> complain;
    std::function<void(const std::string&)> notice;
  };

  // An encrypted network needs a key.
  Transport(asio::io_context& loop, const proto::Network& network, const std::optional<HostKey>& host_key,
            Handlers handlers);
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  ~Transport();

  void send(NodeId to, std::string_view frame);

  // Passes on the frames that have arrived; returns whether there were any.
  bool drain();

 private:
  zmq::socket_t open(zmq::socket_type type, const std::string& endpoint = {});
  void open_zap_socket();
  void watch_handshakes(zmq::socket_t& socket, const std::function<void(bool succeeded)>& on_handshake);

  std::unique_ptr<WatchedSocket> watch(zmq::socket_t socket, WatchedSocket::Handler on_message);
  void listen(const std::string& endpoint);
  void connect(const proto::Network::Peer& peer);
  void take_routed(WatchedSocket::Parts& parts);

  asio::io_context& loop_;
  Handlers handlers_;
  double timeout_seconds_;
  zmq::context_t context_;
  std::optional<Authenticator> authenticator_;
  std::unique_ptr<WatchedSocket> zap_socket_;
  std::vector<std::unique_ptr<WatchedSocket>> monitors_;
  std::vector<void*> monitored_;
  std::unique_ptr<WatchedSocket> router_;
  std::map<NodeId, std::unique_ptr<WatchedSocket>> dealers_;
  std::map<NodeId, std::string> routing_ids_;
  std::map<NodeId, std::string> failed_endpoints_;  // ZeroMQ gives these up for good, so each is connected anew.
  std::vector<WatchedSocket*> unread_;
  bool received_ = false;
};

}  // namespace almanac
