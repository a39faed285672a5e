#include "common/runtime/dispatcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace almanac {

Dispatcher::Dispatcher(const proto::NodeConfig& config, std::vector<AgentFactory::Member> members, std::uint64_t epoch,
                       Complaint complain, MessageObserver* observer)
    : members_(std::move(members)),
      epoch_(epoch),
      complain_(std::move(complain)),
      observer_(observer),
      routes_(config.addresses()),
      buffers_(config.network().peers_size()) {
  for (int peer = 0; peer < config.network().peers_size(); ++peer) {
    for (const std::uint32_t agent : config.network().peers(peer).agents()) routes_.at(agent).peer = peer;
  }
  for (const AgentFactory::Member& member : members_) routes_.at(member.address.value) = {.agent = member.agent};
  envelope_.add_parcels();
}

void Dispatcher::start() {
  for (const AgentFactory::Member& member : members_) {
    filling_->speak_as(member.address);
    member.agent->start(*filling_);
  }
  route_new_posts();
}

void Dispatcher::accept(std::size_t peer, const proto::Packet& packet) {
  constexpr std::uint64_t kHighestClock = std::uint64_t{1} << 62U;
  clock_ = std::max(clock_, std::min(packet.clock(), kHighestClock));
  for (const proto::Parcel& parcel : packet.parcels()) {
    const Address from(parcel.from());
    if (from.value >= routes_.size() || routes_[from].peer != peer) {
      complain_(fmt::format("a peer spoke as agent {}, which is not its own", from.value));
      continue;
    }
    receivers_.clear();
    for (const std::uint32_t to : parcel.to()) receivers_.emplace_back(to);
    if (std::erase_if(receivers_,
                      [&](Address to) { return to.value >= routes_.size() || routes_[to].agent == nullptr; }) > 0) {
      complain_(fmt::format("agent {} wrote to an agent that is not here", from.value));
    }
    if (observer_ != nullptr && observer_->wants_arrivals())
      observer_->record(epoch_, ++clock_, from, receivers_, parcel.message());
    deliver_to_all(from, receivers_, parcel.message());
  }
  route_new_posts();
}

void Dispatcher::deliver_wave() {
  std::swap(filling_, delivering_);
  routed_ = 0;
  backlog_ = 0;
  for (const Outbox::Post& post : delivering_->posts()) {
    deliver_to_all(post.from, delivering_->recipients(post), *post.message);
  }
  delivering_->clear();
  route_new_posts();
}

// The members are ordered so that agents which talk to each other are side by side. A broadcast is delivered in that
// order, and so then are the waves that it sets off, which keeps a large run's work in the processor's cache.
void Dispatcher::deliver_to_all(Address from, std::span<const Address> receivers, const proto::Message& message) {
  const bool broadcast = from == kSynchronizer && 16 * receivers.size() > members_.size();
  for (const Address to : receivers) {
    if (routes_[to].agent == nullptr) continue;
    routes_[to].due = broadcast;
    if (!broadcast) deliver(from, to, message);
  }
  for (std::size_t member = 0; broadcast && member < members_.size(); ++member) {
    if (std::exchange(routes_[members_[member].address].due, false)) deliver(from, members_[member].address, message);
  }
}

void Dispatcher::deliver(Address from, Address to, const proto::Message& message) {
  filling_->speak_as(to);
  try {
    routes_[to].agent->receive(from, message, *filling_);
  } catch (const ProtocolViolation& violation) {
    complain_(
        fmt::format("agent {} refused {} from agent {}: {}", to.value, type_of(message), from.value, violation.what()));
  }
}

void Dispatcher::route_new_posts() {
  for (; routed_ < filling_->posts().size(); ++routed_) {
    const Outbox::Post& post = filling_->posts()[routed_];
    messages_sent_ += post.count;
    ++clock_;
    if (observer_ != nullptr) observer_->record(epoch_, clock_, post.from, filling_->recipients(post), *post.message);
    if (buffers_.empty()) {
      backlog_ += post.count;
      continue;
    }
    for (const Address to : filling_->recipients(post)) {
      const Route& route = routes_[to];
      if (route.agent != nullptr) ++backlog_;
      if (route.peer == kNowhere) continue;
      if (buffers_[route.peer].recipients.empty()) addressed_.push_back(route.peer);
      buffers_[route.peer].recipients.push_back(to.value);
    }
    for (const std::uint32_t peer : addressed_) {
      pack(buffers_[peer], post);
      if (post.haste == Haste::now && !std::exchange(buffers_[peer].urgent, true)) urgent_.push_back(peer);
    }
    addressed_.clear();
  }
  if (backlog_ == 0 && routed_ > 0) {
    filling_->clear();
    routed_ = 0;
  }
}

// Serialised messages merge when they are joined, so a packet grows by appending packets of one parcel.
void Dispatcher::pack(PeerBuffer& buffer, const Outbox::Post& post) {
  constexpr std::size_t kFullPacket = std::size_t{256} << 10U;
  if (buffer.packets.empty() || buffer.packets.back().size() >= kFullPacket) buffer.packets.emplace_back();
  proto::Parcel& parcel = *envelope_.mutable_parcels(0);
  parcel.set_from(post.from.value);
  parcel.mutable_to()->Assign(buffer.recipients.begin(), buffer.recipients.end());
  buffer.recipients.clear();
  // Lent for the call, which only reads it.
  parcel.unsafe_arena_set_allocated_message(const_cast<proto::Message*>(post.message));
  envelope_.AppendToString(&buffer.packets.back());
  parcel.unsafe_arena_release_message();
}

void Dispatcher::flush(const PacketSink& sink) {
  if (urgent_.empty()) return;
  proto::Packet stamp;
  stamp.set_epoch(epoch_);
  stamp.set_clock(clock_);
  for (const std::uint32_t peer : urgent_) {
    for (std::string& packet : buffers_[peer].packets) {
      stamp.AppendToString(&packet);
      sink(peer, std::move(packet));
    }
    buffers_[peer].packets.clear();
    buffers_[peer].urgent = false;
  }
  urgent_.clear();
}

void Dispatcher::wind_up() {
  for (const AgentFactory::Member& member : members_) member.agent->wind_up();
}

bool Dispatcher::finished() {
  while (finished_ < members_.size() && members_[finished_].agent->finished()) ++finished_;
  return finished_ == members_.size() && backlog_ == 0;
}

std::string type_of(const proto::Message& message) {
  const auto* field = proto::Message::descriptor()->FindFieldByNumber(message.body_case());
  return field == nullptr ? "unknown" : field->name();
}

}  // namespace almanac
