#pragma once

#include <set>
#include <string>
#include <vector>

#include "common/formats/calendars/zone.hpp"
#include "common/formats/source_text.hpp"
#include "common/model/calendar.hpp"

// When an iCalendar file makes its owner busy. docs/calendars.md states the policy.
namespace almanac {

struct CalendarOwner {
  Zone zone;  // For floating times and whole days.
  std::string address;
  std::set<std::string> own_uids;  // Meetings that almanac sent, and is now placing anew.
};

SourceText read_calendar_file(const Path& path);

// The busy intervals in UTC: in order, merged, and clipped to the window.
std::vector<Interval> busy_time(const SourceText& source, const CalendarOwner& owner, const Interval& window);

// The slots that the busy time touches. The calendar must have dates.
std::vector<Slot> busy_slots(const SourceText& source, const CalendarOwner& owner, const Calendar& calendar);

std::vector<Interval> merged(std::vector<Interval> intervals);

}  // namespace almanac
