#pragma once

#include "launcher/service/organisation/staff_edits.hpp"

namespace almanac::service {

// Throws a Rejection if the change has brought a mistake into the team. Each error names a key of one of the drafts.
// Mistakes that time has brought are not the change's fault.
void refuse_new_mistakes(const Snapshot& before, const Amendment& change, const Caller& caller,
                         std::span<const StaffDraft> drafts, bool is_removal);

}  // namespace almanac::service
