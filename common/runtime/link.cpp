#include "common/runtime/link.hpp"

#include <algorithm>

namespace almanac {
namespace {

constexpr std::size_t kSegmentBytes = std::size_t{64} << 10U;
constexpr std::size_t kWindow =
    64;  // Segments in flight: the bits of Frame.early, and well below ZeroMQ's high-water mark.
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

void Link::send(std::string packet) {
  if (packet.size() <= kSegmentBytes) return unacknowledged_.push_back({std::move(packet)});
  for (std::size_t at = 0; at < packet.size(); at += kSegmentBytes)
    unacknowledged_.push_back({packet.substr(at, kSegmentBytes), at > 0, at + kSegmentBytes < packet.size()});
}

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
  serial_seen_ = std::max(serial_seen_, frame.serial());
  greet_ |= frame.probe();
  take_acknowledgement(frame, now);
  if (frame.sequence() == 0) return arrival;

  speak_at_ = std::min(speak_at_, now + kAcknowledgeWithin);
  if (++owed_acknowledgements_ >= kWindow / 4) greet_ = true;
  if (frame.sequence() > received_ && frame.sequence() <= received_ + kWindow) {
    early_.try_emplace(frame.sequence(),
                       Segment{std::move(*frame.mutable_packet()), frame.continuation(), frame.continued()});
  }
  while (!early_.empty() && early_.begin()->first == received_ + 1) {
    reassemble(std::move(early_.begin()->second), arrival.packets);
    early_.erase(early_.begin());
    ++received_;
  }
  return arrival;
}

// A restarted process may be sent the rest of a packet whose beginning went to its predecessor. That is dropped.
void Link::reassemble(Segment segment, std::vector<std::string>& packets) {
  if (!segment.continuation) {
    partial_ = std::move(segment.bytes);
  } else if (partial_.empty() || partial_.size() + segment.bytes.size() > kLargestPacket) {
    return partial_.clear();
  } else {
    partial_ += segment.bytes;
  }
  if (!segment.continued) packets.push_back(std::exchange(partial_, {}));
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
  partial_.clear();
  serial_seen_ = 0;
  for (Segment& segment : unacknowledged_) segment.serial = 0;
  return true;
}

void Link::take_acknowledgement(const proto::Frame& frame, Instant now) {
  if (frame.acknowledged() < acknowledged_ || frame.acknowledged() - acknowledged_ > in_flight_) return;
  if (frame.acknowledged() > acknowledged_) {
    round_trip_ += (now - unacknowledged_.front().sent_at - round_trip_) / 4;
    for (; acknowledged_ < frame.acknowledged(); ++acknowledged_, --in_flight_) unacknowledged_.pop_front();
    patience_ = std::min(std::max(kFirstPatience, 2 * round_trip_), heartbeat_);
    probe_at_ = now + patience_;
  }
  for (std::size_t position = 0; position < in_flight_; ++position) {
    Segment& segment = unacknowledged_[position];
    if (segment.serial <= frame.serial_seen() && (frame.early() >> position & 1U) == 0) segment.serial = 0;
  }
}

void Link::transmit(Instant now, const std::function<void(proto::Frame&)>& emit) {
  if (in_flight_ == 0) probe_at_ = now + patience_;
  in_flight_ = peer_incarnation_ == 0 ? 0 : std::min(unacknowledged_.size(), kWindow);
  for (std::size_t position = 0; position < in_flight_; ++position) {
    Segment& segment = unacknowledged_[position];
    if (segment.serial != 0) continue;
    proto::Frame frame = next_frame(now);
    segment.serial = frame.serial();
    segment.sent_at = now;
    frame.set_sequence(acknowledged_ + position + 1);
    frame.set_packet(segment.bytes);
    frame.set_continuation(segment.continuation);
    frame.set_continued(segment.continued);
    emit(frame);
  }
  const bool overdue = in_flight_ > 0 && now >= probe_at_;
  if (overdue) {
    patience_ = std::min(2 * patience_, heartbeat_);
    probe_at_ = now + patience_;
  }
  if (overdue || greet_ || now >= speak_at_) {
    proto::Frame frame = next_frame(now);
    frame.set_probe(overdue);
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
  frame.set_serial(++serial_);
  frame.set_serial_seen(serial_seen_);
  for (const auto& [number, segment] : early_)
    frame.set_early(frame.early() | std::uint64_t{1} << (number - received_ - 1));
  return frame;
}

}  // namespace almanac
