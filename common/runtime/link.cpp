#include "common/runtime/link.hpp"

#include <algorithm>

namespace almanac {
namespace {

constexpr std::size_t kWindow = 32;  // Packets in flight; well below ZeroMQ's high-water mark.
constexpr std::size_t kRetiredRemembered = 16;
constexpr Duration kAcknowledgeWithin{250};  // An answer usually carries the acknowledgement sooner.
constexpr Duration kFirstPatience{1000};
constexpr Duration kKnockEvery{1000};

}  // namespace

Link::Link(std::uint64_t incarnation, Duration heartbeat, Instant now)
    : incarnation_(incarnation),
      challenge_(incarnation),
      heartbeat_(heartbeat),
      last_heard_(now),
      speak_at_(now),
      patience_(std::min(kFirstPatience, heartbeat)) {}

Link::Arrival Link::receive(proto::Frame& frame, Instant now) {
  Arrival arrival;
  if (frame.incarnation() == 0 || std::ranges::find(retired_, frame.incarnation()) != retired_.end()) return arrival;
  echo_ = frame.challenge();
  if (frame.incarnation() != peer_incarnation_) {
    greet_ = true;
    arrival.new_peer = adopt(frame);
    if (!arrival.new_peer) return arrival;
  }
  last_heard_ = now;
  if (frame.peer_incarnation() != incarnation_) {
    greet_ = true;
    return arrival;
  }
  take_acknowledgement(frame.acknowledged(), now);
  if (frame.sequence() == 0) return arrival;

  speak_at_ = std::min(speak_at_, now + kAcknowledgeWithin);
  if (++owed_acknowledgements_ >= kWindow / 2) greet_ = true;
  if (frame.sequence() > received_ && frame.sequence() <= received_ + kWindow) {
    early_.try_emplace(frame.sequence(), std::move(*frame.mutable_packet()));
  }
  while (!early_.empty() && early_.begin()->first == received_ + 1) {
    arrival.packets.push_back(std::move(early_.begin()->second));
    early_.erase(early_.begin());
    ++received_;
  }
  return arrival;
}

// Only a process that was alive after the last adoption can echo the present challenge.
bool Link::adopt(const proto::Frame& frame) {
  if (frame.echo() != challenge_) return false;
  if (peer_incarnation_ != 0) retired_.push_back(peer_incarnation_);
  if (retired_.size() > kRetiredRemembered) retired_.pop_front();
  peer_incarnation_ = frame.incarnation();
  ++challenge_;
  acknowledged_ = 0;
  in_flight_ = 0;
  received_ = 0;
  early_.clear();
  return true;
}

void Link::take_acknowledgement(std::uint64_t acknowledged, Instant now) {
  if (acknowledged <= acknowledged_ || acknowledged - acknowledged_ > in_flight_) return;
  for (; acknowledged_ < acknowledged; ++acknowledged_, --in_flight_) unacknowledged_.pop_front();
  patience_ = std::min(kFirstPatience, heartbeat_);
  resend_at_ = now + patience_;
}

void Link::transmit(Instant now, const std::function<void(proto::Frame&)>& emit) {
  std::size_t next = in_flight_;
  if (in_flight_ > 0 && now >= resend_at_) {
    next = 0;
    patience_ = std::min(2 * patience_, heartbeat_);
  }
  const std::size_t sendable = peer_incarnation_ == 0 ? 0 : std::min(unacknowledged_.size(), kWindow);
  if (next == 0) resend_at_ = now + patience_;
  for (; next < sendable; ++next) {
    proto::Frame frame = next_frame(now);
    frame.set_sequence(acknowledged_ + next + 1);
    frame.set_packet(unacknowledged_[next]);
    emit(frame);
  }
  in_flight_ = sendable;
  if (greet_ || now >= speak_at_) {
    proto::Frame frame = next_frame(now);
    emit(frame);
  }
}

proto::Frame Link::next_frame(Instant now) {
  greet_ = false;
  owed_acknowledgements_ = 0;
  speak_at_ = now + (peer_incarnation_ == 0 ? std::min(kKnockEvery, heartbeat_) : heartbeat_);
  proto::Frame frame;
  frame.set_incarnation(incarnation_);
  frame.set_peer_incarnation(peer_incarnation_);
  frame.set_challenge(challenge_);
  frame.set_echo(echo_);
  frame.set_acknowledged(received_);
  return frame;
}

}  // namespace almanac
