#pragma once

#include "common/model/calendar.hpp"
#include "common/model/meeting_description.hpp"

namespace almanac {

// Slots as people read them, on the calendar's wall clock. Without dates, day 0 is a Monday.

std::string day_text(const Calendar& calendar, Slot slot);     // "Tue", "Tue (week 2)" or "Tue 23 Mar 2027"
std::string clock_text(const Calendar& calendar, Slot slot);   // "09:30"
std::string moment_text(const Calendar& calendar, Slot slot);  // "Tue 09:30"
std::string interval_text(const Calendar& calendar, Slot start, Slot length);  // "09:30-11:00", "23:00-Wed 01:00"

// As `interval_text`, but with the length that the plan gave, which need not be whole slots.
std::string times_text(const Calendar& calendar, const MeetingDescription& meeting, Slot start);

// "09:15" for a time in UTC, which need not begin a slot.
std::string clock_text_at(const Calendar& calendar, Seconds utc);

std::string duration_text(Seconds duration);   // "an hour", "45 minutes", "2 hours 30 minutes"
std::string city_of(const std::string& zone);  // "Los Angeles"

// For a time in UTC that may lie outside the calendar: "it was held on Tue 23 Mar 2027".
std::string held_text(const Calendar& calendar, Seconds begins);
// Likewise: "it waits until the plan's dates reach Mon 12 Apr 2027".
std::string waiting_text(const Calendar& calendar, Seconds earliest);

}  // namespace almanac
