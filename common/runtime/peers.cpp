#include "common/runtime/peers.hpp"

#include <algorithm>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {

Peers::Peers(const proto::NodeConfig& config, std::uint64_t incarnation, Instant now)
    : config_(config),
      incarnation_(incarnation),
      timeout_(static_cast<Duration::rep>(config.network().timeout_seconds() * 1000)) {
  for (const proto::Network::Peer& peer : config.network().peers())
    peers_.push_back({NodeId(peer.node()), printable(peer.name()), new_link(now), peer.relayed()});
  check_timers();
}

Link Peers::new_link(Instant now) const {
  return {incarnation_, std::clamp(timeout_ / 10, Duration(100), Duration(4000)), now};
}

std::optional<std::size_t> Peers::find(NodeId node) const {
  const auto found = std::ranges::lower_bound(peers_, node, {}, &Peer::node);
  if (found == peers_.end() || found->node != node) return std::nullopt;
  return found - peers_.begin();
}

void Peers::send(std::size_t position, std::string packet) {
  if (packet.size() > kLargestPacket) {
    throw RunError("a message for {} is larger than the limit of {} bytes. Offer fewer starts, or use --in-process.",
                   peers_[position].name, with_commas(kLargestPacket));
  }
  peers_[position].link.send(std::move(packet));
  used_.push_back(position);
}

Link::Arrival Peers::receive(std::size_t position, proto::Frame& frame, Instant now) {
  used_.push_back(position);
  return peers_[position].link.receive(frame, now);
}

void Peers::greet(std::size_t position) {
  peers_[position].link.greet();
  used_.push_back(position);
}

void Peers::open_relay(const EpochSecrets& secrets, Instant now) {
  relay_.emplace(secrets, config_.settings().sealed());
  for (Peer& peer : peers_) {
    if (peer.relayed) peer.link = new_link(now);
  }
  check_timers();
}

std::optional<std::string> Peers::unwrap(const proto::Relayed& relayed) const {
  const std::optional<std::size_t> sender = find(NodeId(relayed.node()));
  return relay_ && sender && peers_[*sender].relayed ? relay_->unwrap(relayed) : std::nullopt;
}

void Peers::forward(NodeId from, proto::Relayed relayed) {
  const NodeId to(relayed.node());
  relayed.set_node(from.value);
  if (find(to)) forwarded_.emplace_back(to, carrying(std::move(relayed)));
}

void Peers::check_timers() {
  for (std::size_t position = 0; position < peers_.size(); ++position) used_.push_back(position);
}

void Peers::transmit(Instant now, const FrameSink& sink) {
  for (const std::size_t position : used_) {
    Peer& peer = peers_[position];
    if (peer.relayed && !(relay_ && relay_->reaches(peer.node))) continue;
    peer.link.transmit(now, [&](proto::Frame& frame) {
      peer.relayed ? sink(kHub, carrying(relay_->wrap(peer.node, serialised(frame))))
                   : sink(peer.node, serialised(frame));
    });
  }
  used_.clear();
  for (auto& [to, frame] : forwarded_) sink(to, std::move(frame));
  forwarded_.clear();
}

std::optional<std::string> Peers::why_foreign(const proto::Frame& frame) const {
  if (frame.version() != kProtocolVersion) {
    return fmt::format(
        "speaks protocol version {}, and this program version {}. Install the same almanac on every host.",
        frame.version(), kProtocolVersion);
  }
  if (frame.run() != config_.run())
    return "belongs to another run. Give every host its bundle from the same deployment.";
  return std::nullopt;
}

std::string Peers::refusal() const {
  proto::Frame frame;
  frame.set_refusal(true);
  return serialised(frame);
}

std::string Peers::carrying(proto::Relayed relayed) const {
  proto::Frame frame;
  *frame.mutable_relayed() = std::move(relayed);
  return serialised(frame);
}

std::string Peers::serialised(proto::Frame& frame) const {
  frame.set_version(kProtocolVersion);
  frame.set_run(config_.run());
  frame.set_from(config_.node());
  return frame.SerializeAsString();
}

}  // namespace almanac
