#pragma once

#include "common/model/schedule.hpp"

namespace almanac {

// How near the best possible a schedule is proven to be. Bonuses are left out, since they would make any schedule look
// perfect: this is about welfare less discomfort.
struct Quality {
  double reached = 0;
  double bound = 0;
  std::string text;  // "at least 98.1% of the best possible (upper bound 92.950)"
};

// Nothing if the run has proven no bound, or only a loose one.
std::optional<Quality> quality_of(const Schedule& schedule);

}  // namespace almanac
