#pragma once

#include <optional>
#include <string>

#include "common/model/schedule.hpp"

namespace almanac {

// The meetings by day and time, then the unscheduled ones with their reasons.
std::string timetable_text(const Instance& instance, const Placements& placements);

// The same for the synchronizer, which does not know who attends.
std::string starts_text(const Instance& names, const Placements& placements);

// The figures of a run. Fairness needs everyone's preferences, so not every caller has it.
std::string summary_text(const Schedule& schedule, std::optional<double> unfairness, double seconds);

}  // namespace almanac
