#pragma once

#include "common/explain/wording.hpp"
#include "launcher/engine/revise.hpp"
#include "launcher/service/organisation/teams.hpp"
#include "launcher/service/work/reading.hpp"

namespace almanac::service {

// What a run has come to, in the terms of a snapshot.
struct RunResult {
  // Only for those meetings, or for all. The run has started from `base`, with these readings.
  static RunResult of(Revised& revised, const Snapshot& base, const std::optional<MeetingIds>& part,
                      const Readings& readings);

  bool is_of_a_part = false;
  DividedRecord record;
  std::map<std::string, Outcome> outcomes;  // By id.
  std::vector<Note> replies;                // They are true of this run alone, so they are in no record.
};

// Words a reason with marks for the meetings of that instance, which must outlive the result.
MeetingNamer marking_namer(const Instance& instance);

}  // namespace almanac::service
