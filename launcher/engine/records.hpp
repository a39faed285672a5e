#pragma once

#include "common/model/instance.hpp"
#include "common/support/files.hpp"
#include "common/support/notices.hpp"

namespace almanac {

// Sets `instance.previous`, in the instance's terms, from the schedule that the user named and from the one in the
// folder of results. Either path may be empty. Places come only from the first, and what was sent from the later one.
void read_records(Instance& instance, const Path& previous, const Path& results, const NoticeSink& notice);

// A schedule file, or the one in a folder.
Previous read_previous(const Path& path, const Calendar& calendar);

}  // namespace almanac
