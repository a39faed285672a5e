#pragma once

#include <string>
#include <vector>

#include "common/model/instance.hpp"
#include "common/model/reason.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// A meeting that goes ahead on its quorum, without one of those who are required.
struct Absence {
  MeetingId meeting;
  PersonId person;
  Reason why;
};

// In the order of the meetings.
std::vector<Absence> absences_in(const Instance& instance, const Placements& placements);

// "5 of its 6 people come, and its quorum is 4"
std::string quorum_text(const Meeting& meeting, const Placement& placement);

}  // namespace almanac
