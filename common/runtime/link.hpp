#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "proto/link.pb.h"

namespace almanac {

using Duration = std::chrono::milliseconds;
using Instant = Duration;  // Since some moment of the driver's choosing.

constexpr std::size_t kLargestPacket = std::size_t{32} << 20U;

// One end of a reliable, ordered stream of packets, over frames that may be lost, late, repeated or reordered: a
// sliding window of segments. It is a state machine, whose driver supplies the time and carries the frames.
//
// Silence alone never causes a resend, since on a slow line the segments are only queued. When an acknowledgement is
// overdue by the measured round trip, the link sends a small probe. A segment is sent again only when the peer has seen
// a later frame and still lacks it. Segments are small, so that a long packet does not make the peer seem silent.
// Each start of a process is an "incarnation" with a random id, and numbering restarts with each. A new incarnation of
// the peer is accepted only when it echoes a fresh challenge, so a late frame of a dead one cannot reset the link.
class Link {
 public:
  struct Arrival {
    bool new_peer = false;  // The first frame of an incarnation of the peer.
    std::vector<std::string> packets;
  };

  // `incarnation` is not 0, and differs at each start of the process.
  Link(std::uint64_t incarnation, Duration heartbeat, Instant now);

  // Kept until it is acknowledged. A restarted peer gets what its predecessor had not acknowledged.
  void send(std::string packet);

  Arrival receive(proto::Frame& frame, Instant now);

  // Emits the frames that are due: new segments, lost ones, a probe, an acknowledgement or a heartbeat.
  void transmit(Instant now, const std::function<void(proto::Frame&)>& emit);

  // Sends a frame at the next `transmit`, even if there is nothing to say.
  void greet() { greet_ = true; }

  bool drained() const { return unacknowledged_.empty(); }
  std::uint64_t peer_incarnation() const { return peer_incarnation_; }
  Instant last_heard() const { return last_heard_; }

 private:
  struct Segment {
    std::string bytes;
    bool continuation = false;  // Of the packet of the segment before.
    bool continued = false;
    std::uint64_t serial = 0;  // Of the frame that last carried it; 0 if it is to be sent.
    Instant sent_at{};
  };

  bool adopt(const proto::Frame& frame);
  void take_acknowledgement(const proto::Frame& frame, Instant now);
  void reassemble(Segment segment, std::vector<std::string>& packets);
  proto::Frame next_frame(Instant now);

  std::uint64_t incarnation_;
  std::uint64_t challenge_;
  std::uint64_t echo_ = 0;
  std::uint64_t peer_incarnation_ = 0;
  std::deque<std::uint64_t> retired_;  // The peer's latest dead incarnations.
  Duration heartbeat_;
  bool greet_ = true;
  Instant last_heard_;
  Instant speak_at_;

  std::deque<Segment> unacknowledged_;
  std::uint64_t serial_ = 0;
  std::uint64_t acknowledged_ = 0;
  std::size_t in_flight_ = 0;
  Duration round_trip_{};  // Smoothed.
  Duration patience_;
  Instant probe_at_{};

  std::uint64_t received_ = 0;
  std::uint64_t serial_seen_ = 0;
  std::string partial_;                     // The segments of a packet so far.
  std::map<std::uint64_t, Segment> early_;  // Segments that overtook an earlier one, by number.
  std::size_t owed_acknowledgements_ = 0;
};

}  // namespace almanac
