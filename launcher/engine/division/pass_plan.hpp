#pragma once

#include "common/problem/problem.hpp"
#include "common/runtime/address.hpp"
#include "proto/config.pb.h"

namespace almanac {

// The passes in which a problem's series get their standing times (agents/series/in_passes.hpp). They are laid out
// from the meetings' rows and the previous schedule, and from no calendar.
struct PassPlan {
  // Where a meeting is likely to be before its own turn comes: at its pin, its previous place or its standing time.
  struct Expectation {
    Slot start = 0;
    int room = kNoRoom;  // As a position among its parties; likewise the next.
    std::vector<std::size_t> chosen;
  };

  std::vector<proto::Pass> passes;  // Empty if there are no series.
  std::map<MeetingId, Expectation> expected;
};

PassPlan plan_passes(const Problem& problem, const AddressMap& addresses);

}  // namespace almanac
