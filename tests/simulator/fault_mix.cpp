#include "tests/simulator/fault_mix.hpp"

#include <algorithm>

namespace almanac {

FaultMix FaultMix::draw(Random& random, std::uint64_t frames, std::size_t nodes) {
  const auto perhaps = [&](double most) { return random.chance(0.5) ? most * random.unit() : 0; };
  const auto perhaps_ms = [&](double most) { return Duration(static_cast<int>(perhaps(most))); };
  FaultMix mix{.usual_delay = Duration(random.between(1, 40)),
               .long_delay = perhaps(0.02),
               .loss = perhaps(0.1),
               .repeat = perhaps(0.1),
               .garble = perhaps(0.02),
               .latest_start = perhaps_ms(5000),
               .clock_drift = perhaps(0.2),
               .timer_lateness = perhaps_ms(1000)};
  for (int left = random.between(0, 4); left > 0; --left) {
    constexpr auto kKinds = static_cast<std::size_t>(Incident::Kind::kinds);
    mix.incidents.push_back(
        {.kind = random.chance(0.4) ? Incident::Kind::crash : static_cast<Incident::Kind>(random.below(kKinds)),
         .at_frame = random.below(frames + 1),
         .lasts = perhaps_ms(6000),
         .node = random.chance(0.25) ? 0 : static_cast<std::uint32_t>(random.below(nodes))});
  }
  std::ranges::sort(mix.incidents, {}, &Incident::at_frame);
  return mix;
}

}  // namespace almanac
