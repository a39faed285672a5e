#pragma once

#include "common/rules/agenda.hpp"
#include "common/rules/workday.hpp"

namespace almanac {

// What an agenda's bookings add to the cost of its owner's workdays.
Utility discomfort_of(const Agenda& agenda);

// One of the owner's workdays before and after a meeting comes into it.
struct DayChange {
  Workday day;
  DayShape before;
  DayShape after;
  Slot run = 0;  // The length of the unbroken run that the meeting is then part of.

  Utility added() const { return day.cost(after) - day.cost(before); }
};

// What booking `span` would do to each workday that it touches, if `meeting` left its present place and the meetings
// in the way left theirs.
std::vector<DayChange> changes_by(const Agenda& agenda, const Span& span, std::uint32_t meeting);
Utility added_discomfort(const Agenda& agenda, const Span& span, std::uint32_t meeting);

}  // namespace almanac
