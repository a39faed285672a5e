#pragma once

#include <span>

#include "common/formats/calendars/busy_time.hpp"
#include "common/support/notices.hpp"

namespace almanac {

// Reads one owner's calendars, each of which is an iCalendar file, a .zip of them, or a folder of either. Each file is
// read on its own, so nothing in one can free time that another makes busy.
CalendarContents read_calendars(std::span<const Path> paths, const CalendarOwner& owner, const Interval& window,
                                const NoticeSink& notice);

}  // namespace almanac
