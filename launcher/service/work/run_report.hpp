#pragma once

#include "common/support/files.hpp"
#include "launcher/service/organisation/access.hpp"

namespace almanac::service {

// The report and the replay of a kept run, as an administrator may see them. They show nobody's busy times or offers,
// and of a meeting that the caller may not see, only when and where it is. Throws a Rejection if the run was for
// requests, and one of them is such a meeting.
std::string report_of_run(const Path& folder, bool is_of_requests, const Caller& caller, const Snapshot& snapshot);

}  // namespace almanac::service
