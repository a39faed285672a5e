#pragma once

#include "launcher/engine/engine.hpp"

namespace almanac {

// The timetable, the changes and the figures, as a terminal shows them after a run.
std::string run_summary(const JobResult& result, double seconds);

}  // namespace almanac
