#pragma once

#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// Adds to the audit log what a run has done to a meeting's occurrences, and why. A series that only gains dates has no
// news.
void log_history(Amendment& change, const std::string& id, std::span<const Invite> before,
                 std::span<const Invite> after);

}  // namespace almanac::service
