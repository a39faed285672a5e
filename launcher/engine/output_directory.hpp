#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"
#include "common/support/files.hpp"
#include "common/support/notices.hpp"

// What the launcher writes.
namespace almanac {

// Before a run: makes the directory, makes sure that no result will replace one of the plan's files, and removes the
// trace of an earlier run, which would be taken for this one's.
void clear_for_run(const Path& directory, const Instance& instance, const Path& instance_path);

// The schedule in each of its forms, the instance for `explain`, and the report.
void write_results(const Path& directory, const Instance& instance, const Schedule& schedule, const NoticeSink& notice);

void refuse_to_overwrite(const Path& input, const Path& output);

}  // namespace almanac
