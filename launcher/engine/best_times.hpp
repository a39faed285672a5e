#pragma once

#include "common/explain/changes.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {

// One way to meet a request.
struct BestTime {
  Interval time;  // Of a series, its first occurrence at its standing time.
  std::string room;
  std::vector<MeetingChange> changes;  // What it would do to the other meetings.
  std::vector<std::string> attendees;
  std::vector<std::string> absent;
  std::vector<Reason> costs;  // What it would do to people's days: "leave Ana no lunch".
};

// Up to `count` times for the meeting, series or occurrence of that id in a compiled instance, the best first. Those
// that move nothing come before those that do. Each is what a re-plan would give if the ones before it were closed, so
// no two overlap. Nothing is booked. Throws InputError if the instance has no such meeting.
std::vector<BestTime> best_times(Instance instance, const std::string& id, std::size_t count, const RunRequest& request,
                                 const Environment& environment = {});

}  // namespace almanac
