#pragma once

#include "launcher/research/study/measurement.hpp"

namespace almanac {

// How some people misreport, each for themselves and with no knowledge of anybody else's preferences.
struct Lie {
  enum class Kind {
    truth,
    exaggerate,  // A start that is better than their mean for that meeting is called perfect, and any other dreadful.
    hide,        // They claim to be busy at the worse half of each meeting's starts.
    inflate,     // In `market`, their agent adds to the price of each start a multiple of how much they dislike it.
  };

  Kind kind = Kind::truth;
  int liars = 1;
};

std::string name_of(Lie::Kind kind);

// The instance as the liars describe it. A schedule that is valid for it is valid for the true one.
Instance as_told(Instance truth, Lie::Kind kind, std::span<const PersonId> liars);

// Runs the agents in this process, with liars drawn by the request's seed. Welfare is by everybody's true preferences.
Measurement measure_with_liars(const Instance& truth, const RunRequest& request, const Lie& lie,
                               const Environment& environment);

}  // namespace almanac
