#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// The objective, in its parts.
struct Score {
  Utility welfare = 0;
  Utility bonus = 0;  // Of the meetings that are placed.
  Utility discomfort = 0;

  Utility total() const { return welfare + bonus - discomfort; }
};

Score score_of(const Instance& instance, const Placements& placements);

}  // namespace almanac
