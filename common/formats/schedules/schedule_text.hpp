#pragma once

#include <optional>
#include <string>

#include "common/explain/day_figures.hpp"
#include "common/model/schedule.hpp"
#include "common/model/timetable.hpp"

namespace almanac {

// The meetings by day and time, then the unscheduled ones with their reasons.
std::string timetable_text(const Timetable& timetable);

// The figures of a run. Fairness and the highlights need everyone's data, so not every caller has them.
std::string summary_text(const Timetable& timetable, const Schedule& schedule, std::optional<double> unfairness,
                         double seconds, std::span<const Highlight> highlights = {});

}  // namespace almanac
