#pragma once

#include <cstdint>
#include <vector>

#include "common/runtime/link.hpp"
#include "common/support/random.hpp"

namespace almanac {

// A fault that strikes when a given number of frames have been sent, and heals by itself.
struct Incident {
  enum class Kind {
    crash,      // A node dies, halfway through sending, and is restarted.
    split,      // Two groups cannot hear each other.
    isolate,    // One node can neither hear nor be heard.
    mute,       // One node hears, but is not heard.
    clog,       // Random nodes stall one after another, and resume in another order.
    reconnect,  // All that is in flight to one node is lost.
    kinds,
  };

  Kind kind = Kind::crash;
  std::uint64_t at_frame = 0;
  Duration lasts{0};
  std::uint32_t node = 0;
};

// What the simulated network does to frames, beneath the links. By default it only delays and reorders them.
struct FaultMix {
  Duration usual_delay{5};
  double long_delay = 0;  // Each of these four is a probability for one frame.
  double loss = 0;
  double repeat = 0;
  double garble = 0;
  double tampering = 0;  // For one frame that the hub relays: it alters it, misroutes it, or sends an old one too.
  Duration latest_start{0};
  double clock_drift = 0;
  Duration timer_lateness{0};
  std::vector<Incident> incidents;  // By frame.

  // Some of the faults, spread over a run that takes about `frames` without them.
  static FaultMix draw(Random& random, std::uint64_t frames, std::size_t nodes);
};

}  // namespace almanac
