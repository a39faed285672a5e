#pragma once

#include "common/explain/changes.hpp"
#include "common/record/record.hpp"

namespace almanac {

// What a solution comes to: the next record, what has changed and why, and the same in words.
struct Revision {
  Record record;
  std::vector<MeetingChange> changes;
  IdVector<MeetingId, Reason> reasons;  // Why each meeting has no start, or is not at its standing time.
  Timetable timetable;
  Schedule schedule;
};

// For one who knows the whole instance, whose `previous` is the record that it was compiled from. Throws RunError if
// the solution breaks a rule.
Revision apply(const Instance& instance, const Problem& problem, const Solution& solution);

// The part that every writer of results shares, whatever they know: a local run, a deployment's hub and each other
// host. `schedule` has the run's figures.
Revision apply(Timetable timetable, const std::optional<Previous>& previous, Schedule schedule,
               Explanations explanations);

// With the figures and the reasons as the agents reported them.
Schedule reported_schedule(const Solution& solution);

}  // namespace almanac
