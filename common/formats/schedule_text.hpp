#pragma once

#include <optional>
#include <string>

#include "common/model/schedule.hpp"
#include "common/model/timetable.hpp"

namespace almanac {

// The meetings by day and time, then the unscheduled ones with their reasons.
std::string timetable_text(const Timetable& timetable);

// The figures of a run. Fairness needs everyone's preferences, so not every caller has it.
std::string summary_text(const Timetable& timetable, const Schedule& schedule, std::optional<double> unfairness,
                         double seconds);

}  // namespace almanac
