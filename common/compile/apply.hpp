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

// Whether an instance has all starts that people offer, or only the present ones of the meetings that stay.
enum class Offers : std::uint8_t { all, abridged };

// For one who knows the whole instance, whose `previous` is the record that it was compiled from. Throws RunError if
// the solution breaks a rule.
Revision apply(const Instance& instance, const Problem& problem, const Solution& solution, Offers offers = Offers::all);

// The part that every writer of results shares, whatever they know: a local run, a deployment's hub and each other
// host. `schedule` has the run's figures.
Revision apply(Timetable timetable, const std::optional<Previous>& previous, Schedule schedule,
               Explanations explanations);

// With the figures and the reasons as the agents reported them.
Schedule reported_schedule(const Solution& solution);

}  // namespace almanac
