#include "common/runtime/zmq/authenticator.hpp"

#include "common/support/text.hpp"

namespace almanac {
namespace {

// From ZeroMQ's draft interface, which Debian builds but does not declare. With it, a missing handler admits nobody.
constexpr int kZapEnforceDomain = 93;

void set_key(zmq::socket_t& socket, int option, const std::string& key) {
  if (zmq_setsockopt(socket.handle(), option, key.data(), key.size()) != 0) throw zmq::error_t();
}

}  // namespace

Authenticator::Authenticator(const proto::Network& network, const HostKey& host_key)
    : secret_key_(host_key.secret_key), public_key_(decode_key(host_key.public_key()).value()) {
  for (const proto::Network::Peer& peer : network.peers()) {
    if (peer.endpoint().empty()) admitted_[decode_key(peer.public_key()).value()] = NodeId(peer.node());
  }
}

void Authenticator::guard_listener(zmq::socket_t& socket) const {
  const int yes = 1;
  zmq_setsockopt(socket.handle(), kZapEnforceDomain, &yes, sizeof yes);
  socket.set(zmq::sockopt::zap_domain, "almanac");
  socket.set(zmq::sockopt::curve_server, true);
  set_key(socket, ZMQ_CURVE_SECRETKEY, secret_key_);
}

void Authenticator::guard_connection(zmq::socket_t& socket, const proto::Network::Peer& peer) const {
  set_key(socket, ZMQ_CURVE_SERVERKEY, decode_key(peer.public_key()).value());
  set_key(socket, ZMQ_CURVE_PUBLICKEY, public_key_);
  set_key(socket, ZMQ_CURVE_SECRETKEY, secret_key_);
}

// The request's parts: version, id, domain, address, routing id, mechanism, key.
bool Authenticator::answer(const WatchedSocket::Parts& request, WatchedSocket& socket) const {
  const bool curve = request.size() == 7 && request[5].to_string_view() == "CURVE";
  const auto found = curve ? admitted_.find(request[6].to_string_view()) : admitted_.end();
  const bool admitted = found != admitted_.end();
  socket.send({"1.0", request.at(1).to_string_view(), admitted ? "200" : "400", "",
               admitted ? std::to_string(found->second.value) : "", ""});
  return admitted;
}

std::optional<NodeId> Authenticator::sender_of(zmq::message_t& message) {
  const char* user = zmq_msg_gets(message.handle(), "User-Id");
  const auto number = user == nullptr ? std::nullopt : parse_number<std::uint32_t>(user);
  return number ? std::optional(NodeId(*number)) : std::nullopt;
}

}  // namespace almanac
