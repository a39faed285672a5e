#pragma once

#include <vector>

#include "common/compile/layout/draft.hpp"

namespace almanac {

// A request's `earliest` and `latest`, as dates.
struct OwnDates {
  std::optional<Moment> earliest;
  std::optional<Moment> latest;
};

// For each of the team's requests. Words such as "tomorrow" keep the meaning that they had when their row was first
// seen. That is taken from the occasion, and noted in the draft's plan for the next run. The draft must have its dates.
std::vector<OwnDates> fix_relative_dates(Draft& draft, const Occasion& occasion);

}  // namespace almanac
