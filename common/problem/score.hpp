#pragma once

#include "common/problem/problem.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// The objective, in its parts.
struct Score {
  Utility welfare = 0;
  Utility bonus = 0;  // Of the meetings that are placed.
  Utility discomfort = 0;

  Utility total() const { return welfare + bonus - discomfort; }
};

Score score_of(const Problem& problem, const Placements& placements);

// What strategies maximise: the score, plus what pins and re-planning add.
Utility steered_score_of(const Problem& problem, const Placements& placements);

}  // namespace almanac
