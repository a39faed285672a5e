#pragma once

#include <map>

#include "common/runtime/address.hpp"
#include "common/runtime/keys.hpp"
#include "common/runtime/zmq/watched_socket.hpp"
#include "proto/config.pb.h"

namespace almanac {

// CURVE for a node's sockets, and the ZAP handler that admits only the keys of its peers.
class Authenticator {
 public:
  static constexpr const char* kEndpoint = "inproc://zeromq.zap.01";

  Authenticator(const proto::Network& network, const HostKey& host_key);

  void guard_listener(zmq::socket_t& socket) const;
  void guard_connection(zmq::socket_t& socket, const proto::Network::Peer& peer) const;

  // Returns whether the key was admitted.
  bool answer(const WatchedSocket::Parts& request, WatchedSocket& socket) const;

  // The node whose key an incoming message came under.
  static std::optional<NodeId> sender_of(zmq::message_t& message);

 private:
  std::string secret_key_;
  std::string public_key_;
  std::map<std::string, NodeId, std::less<>> admitted_;
};

}  // namespace almanac
