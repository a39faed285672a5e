#pragma once

#include "launcher/service/work/reading.hpp"

namespace almanac::service {

// What a change would do to one occurrence that is to come.
struct Effect {
  std::string meeting;  // By id.
  Seconds from = 0;
  std::optional<Seconds> to;         // Unset if it would lose its place.
  std::vector<std::string> without;  // If it keeps its time: those who would no longer come.
};

// Plans the whole team as that snapshot has it, and keeps nothing. The earliest effect comes first.
std::vector<Effect> effects_of_planning(Keeper& keeper, const Snapshot& snapshot, const Readings& readings,
                                        const std::stop_token& stop);

}  // namespace almanac::service
