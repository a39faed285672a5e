#pragma once

#include <string>

#include "common/model/timetable.hpp"

// Schedules for calendar programs.
namespace almanac {

// As iCalendar: single meetings in UTC, and series in the plan's zone, with their occurrences among the `past` invites.
std::string invites_to_ics(const Timetable& timetable, const std::vector<Invite>& invites,
                           const std::vector<Invite>& past = {});

// By name: one calendar for each person, and for each room or former attendee that the invites name.
std::map<std::string, std::string> personal_ics(const Timetable& timetable, const std::vector<Invite>& invites,
                                                const std::vector<Invite>& past = {});

// A calendar that says when someone is busy, and nothing else.
std::string busy_time_to_ics(const Calendar& calendar, const std::vector<Slot>& busy, Seconds now);

}  // namespace almanac
