#include "common/runtime/zmq/transport.hpp"

#include <algorithm>

#include "common/runtime/keys.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {

Transport::Transport(asio::io_context& loop, const proto::NodeConfig& config, Receiver receive,
                     std::function<void()> on_signal)
    : loop_(loop),
      receive_(std::move(receive)),
      on_signal_(std::move(on_signal)),
      context_(1, 3 * config.network().peers_size() + 16) {
  if (!config.network().listen().empty()) listen(config.network().listen());
  for (const proto::Network::Peer& peer : config.network().peers()) {
    if (!peer.endpoint().empty()) connect(peer);
  }
}

zmq::socket_t Transport::open(zmq::socket_type type) {
  zmq::socket_t socket(context_, type);
  socket.set(zmq::sockopt::linger, 0);
  return socket;
}

std::unique_ptr<WatchedSocket> Transport::watch(zmq::socket_t socket, WatchedSocket::Handler on_message) {
  auto watched = std::make_unique<WatchedSocket>(loop_, std::move(socket), std::move(on_message),
                                                 [this](WatchedSocket& signalled) {
                                                   unread_.push_back(&signalled);
                                                   on_signal_();
                                                 });
  unread_.push_back(watched.get());
  return watched;
}

void Transport::listen(const std::string& endpoint) {
  zmq::socket_t socket = open(zmq::socket_type::router);
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kLargestFrame));
  socket.set(zmq::sockopt::router_mandatory, true);
  socket.set(zmq::sockopt::router_handover, true);
  socket.set(zmq::sockopt::backlog, 4096);
  try {
    socket.bind(endpoint);
  } catch (const zmq::error_t& error) {
    throw RunError("cannot listen on {}: {}. Check that the address is this machine's and that the port is free.",
                   printable(endpoint), error.what());
  }
  router_ = watch(std::move(socket), [this](WatchedSocket::Parts& parts) { take_routed(parts); });
}

void Transport::connect(const proto::Network::Peer& peer) {
  const NodeId node(peer.node());
  zmq::socket_t socket = open(zmq::socket_type::dealer);
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kLargestFrame));
  // Unguessable, since whoever presents a routing id takes over its route.
  socket.set(zmq::sockopt::routing_id, fmt::format("{:x}", random_id()));
  socket.set(zmq::sockopt::reconnect_ivl, 10);
  socket.set(zmq::sockopt::reconnect_ivl_max, 500);
  if (node == kHub) socket.set(zmq::sockopt::linger, 300);  // For the acknowledgement of Close.
  try {
    socket.connect(peer.endpoint());
  } catch (const zmq::error_t& error) {
    throw RunError("cannot connect to {} at {}: {}. Check its address.", printable(peer.name()),
                   printable(peer.endpoint()), error.what());
  }
  dealers_[node] = watch(std::move(socket), [this, node](WatchedSocket::Parts& parts) {
    received_ = true;
    receive_(node, parts.front().to_string_view());
  });
}

void Transport::take_routed(WatchedSocket::Parts& parts) {
  if (parts.size() != 2) return;
  received_ = true;
  const Node::Reception reception = receive_(std::nullopt, parts[1].to_string_view());
  if (reception.sender) routing_ids_[*reception.sender] = parts[0].to_string_view();
  if (!reception.reply.empty()) router_->send({parts[0].to_string_view(), reception.reply});
}

void Transport::send(NodeId to, std::string_view frame) {
  if (const auto dealer = dealers_.find(to); dealer != dealers_.end()) {
    dealer->second->send({frame});
    unread_.push_back(dealer->second.get());
  } else if (const auto route = routing_ids_.find(to); route != routing_ids_.end()) {
    router_->send({route->second, frame});
    if (unread_.empty() || unread_.back() != router_.get()) unread_.push_back(router_.get());
  }
}

bool Transport::drain() {
  received_ = false;
  std::erase_if(unread_, [](WatchedSocket* socket) { return socket->drain(); });
  return received_ || !unread_.empty();
}

}  // namespace almanac
