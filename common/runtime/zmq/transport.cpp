#include "common/runtime/zmq/transport.hpp"

#include <algorithm>

#include "common/runtime/endpoint.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {

Transport::Transport(asio::io_context& loop, const proto::Network& network, const std::optional<HostKey>& host_key,
                     Handlers handlers)
    : loop_(loop),
      handlers_(std::move(handlers)),
      timeout_seconds_(network.timeout_seconds()),
      context_(1, 3 * network.peers_size() + 16) {
  if (network.encrypted()) authenticator_.emplace(network, host_key.value());
  if (!network.listen().empty()) listen(resolved_endpoint(network.listen()));
  if (network.listen().starts_with("tcp:")) {
    const std::string bound = printable(router_->socket().get(zmq::sockopt::last_endpoint));
    handlers_.notice("listening on " + bound);
    if (is_name_for_loopback(network.listen())) {
      handlers_.complain(
          fmt::format("{} means {} here, which no other machine can reach. Give this host `bind: 0.0.0.0` in the hosts "
                      "file, or start it with --address {}=ITS.IP.ADDRESS",
                      printable(network.listen()), bound, printable(network.host())));
    }
  }
  for (const proto::Network::Peer& peer : network.peers()) {
    if (!peer.endpoint().empty()) connect(peer);
  }
}

// ZeroMQ's own thread would block on a monitor that nobody reads.
Transport::~Transport() {
  for (void* socket : monitored_) zmq_socket_monitor(socket, nullptr, 0);
}

zmq::socket_t Transport::open(zmq::socket_type type, const std::string& endpoint) {
  zmq::socket_t socket(context_, type);
  socket.set(zmq::sockopt::linger, 0);
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kLargestPacket));
  if (!endpoint.starts_with("tcp:")) return socket;
  // After a partition or a change of address, a new connection is quicker than TCP's own patience.
  const int patience = static_cast<int>(std::clamp(timeout_seconds_ * 1000 / 3, 1000.0, 30'000.0));
  socket.set(zmq::sockopt::heartbeat_ivl, patience / 3);
  socket.set(zmq::sockopt::heartbeat_timeout, patience);
  socket.set(zmq::sockopt::connect_timeout, 3000);
  socket.set(zmq::sockopt::ipv6, needs_ipv6(endpoint));
  return socket;
}

void Transport::open_zap_socket() {
  zmq::socket_t socket = open(zmq::socket_type::rep);
  socket.bind(Authenticator::kEndpoint);
  zap_socket_ = watch(std::move(socket), [this](WatchedSocket::Parts& request) {
    if (!authenticator_->answer(request, *zap_socket_))
      handlers_.complain("refused a connection whose key is not of this run");
  });
}

void Transport::watch_handshakes(zmq::socket_t& socket, const std::function<void(bool)>& on_handshake) {
  const std::string endpoint = fmt::format("inproc://monitor-{}", monitors_.size());
  const int failures =
      ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH;
  if (zmq_socket_monitor(socket.handle(), endpoint.c_str(), failures | ZMQ_EVENT_HANDSHAKE_SUCCEEDED) != 0)
    throw zmq::error_t();
  monitored_.push_back(socket.handle());
  zmq::socket_t monitor = open(zmq::socket_type::pair);
  monitor.set(zmq::sockopt::rcvhwm, 0);
  monitor.connect(endpoint);
  monitors_.push_back(watch(std::move(monitor), [on_handshake](WatchedSocket::Parts& event) {
    on_handshake(*event.front().data<std::uint16_t>() == ZMQ_EVENT_HANDSHAKE_SUCCEEDED);
  }));
}

std::unique_ptr<WatchedSocket> Transport::watch(zmq::socket_t socket, WatchedSocket::Handler on_message) {
  auto watched = std::make_unique<WatchedSocket>(loop_, std::move(socket), std::move(on_message),
                                                 [this](WatchedSocket& signalled) {
                                                   unread_.push_back(&signalled);
                                                   handlers_.on_signal();
                                                 });
  unread_.push_back(watched.get());
  return watched;
}

void Transport::listen(const std::string& endpoint) {
  zmq::socket_t socket = open(zmq::socket_type::router, endpoint);
  if (authenticator_) {
    open_zap_socket();  // Before binding: CURVE alone admits any key.
    authenticator_->guard_listener(socket);
  }
  socket.set(zmq::sockopt::router_mandatory, true);
  socket.set(zmq::sockopt::router_handover, true);
  socket.set(zmq::sockopt::backlog, 4096);
  try {
    socket.bind(endpoint);
  } catch (const zmq::error_t& error) {
    throw RunError("cannot listen on {}: {}. Check that the address is this machine's and that the port is free.",
                   printable(endpoint), error.what());
  }
  if (authenticator_) {
    watch_handshakes(socket, [this](bool succeeded) {
      if (!succeeded) handlers_.complain("a connection failed the handshake: it has no key, or is of another run");
    });
  }
  router_ = watch(std::move(socket), [this](WatchedSocket::Parts& parts) { take_routed(parts); });
}

void Transport::connect(const proto::Network::Peer& peer) {
  const NodeId node(peer.node());
  zmq::socket_t socket = open(zmq::socket_type::dealer, peer.endpoint());
  if (authenticator_) authenticator_->guard_connection(socket, peer);
  // Unguessable, since whoever presents a routing id takes over its route.
  socket.set(zmq::sockopt::routing_id, fmt::format("{:x}", random_id()));
  socket.set(zmq::sockopt::reconnect_ivl, 10);
  socket.set(zmq::sockopt::reconnect_ivl_max, 500);
  if (node == kHub) socket.set(zmq::sockopt::linger, 300);  // For the acknowledgement of Close.
  if (peer.endpoint().starts_with("tcp:")) {
    watch_handshakes(socket, [this, node, endpoint = peer.endpoint()](bool succeeded) {
      failed_endpoints_.erase(node);
      if (succeeded) return;
      failed_endpoints_[node] = endpoint;
      if (node != kHub || !authenticator_) return;
      handlers_.complain(
          fmt::format("the handshake with {} failed. If this goes on, it is of another run: "
                      "give every host its bundle from the same deployment",
                      printable(endpoint)));
    });
  }
  try {
    socket.connect(peer.endpoint());
  } catch (const zmq::error_t& error) {
    throw RunError("cannot connect to {} at {}: {}. Check its address.", printable(peer.name()),
                   printable(peer.endpoint()), error.what());
  }

  dealers_[node] = watch(std::move(socket), [this, node](WatchedSocket::Parts& parts) {
    received_ = true;
    handlers_.receive(node, parts.front().to_string_view());
  });
}

void Transport::take_routed(WatchedSocket::Parts& parts) {
  const std::optional<NodeId> authenticated = authenticator_ ? Authenticator::sender_of(parts.back()) : std::nullopt;
  if (parts.size() != 2 || (authenticator_ && !authenticated)) return;
  received_ = true;
  const Node::Reception reception = handlers_.receive(authenticated, parts[1].to_string_view());
  if (reception.sender) routing_ids_[*reception.sender] = parts[0].to_string_view();
  if (!reception.reply.empty()) router_->send({parts[0].to_string_view(), reception.reply});
}

void Transport::send(NodeId to, std::string_view frame) {
  if (const auto dealer = dealers_.find(to); dealer != dealers_.end()) {
    if (const auto failed = failed_endpoints_.extract(to)) {
      zmq_disconnect(dealer->second->socket().handle(), failed.mapped().c_str());  // It may be gone already.
      dealer->second->socket().connect(failed.mapped());
    }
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
