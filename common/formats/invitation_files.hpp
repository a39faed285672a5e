#pragma once

#include <string>

#include "common/model/timetable.hpp"
#include "common/support/files.hpp"

// Schedules for calendar programs.
namespace almanac {

// As iCalendar, in UTC.
std::string invites_to_ics(const Timetable& timetable, const std::vector<Invite>& invites);

// One file for each person, and for each room or former attendee that the invites name.
void write_personal_ics(const Path& directory, const Timetable& timetable, const std::vector<Invite>& invites);

}  // namespace almanac
