#pragma once

#include "common/model/schedule.hpp"
#include "common/support/files.hpp"

namespace almanac {

// Before a run: makes the directory, and removes the trace of an earlier run, which would be taken for this one's.
void clear_for_run(const Path& directory);

// The schedule, the instance for `explain`, and the report.
void write_results(const Path& directory, const Instance& instance, const Schedule& schedule);

}  // namespace almanac
