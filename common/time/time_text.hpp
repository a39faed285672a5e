#pragma once

#include <array>

#include "common/time/calendar.hpp"

namespace almanac {

constexpr std::array<const char*, 7> kShortWeekdays{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};

// Slots as people read them, on the calendar's wall clock. Without dates, day 0 is a Monday.

std::string day_text(const Calendar& calendar, Slot slot);     // "Tue", "Tue (week 2)" or "Tue 23 Mar 2027"
std::string clock_text(const Calendar& calendar, Slot slot);   // "09:30"
std::string moment_text(const Calendar& calendar, Slot slot);  // "Tue 09:30"
std::string interval_text(const Calendar& calendar, Slot start, Slot length);  // "09:30-11:00", "23:00-Wed 01:00"

// As `interval_text`, but with the real length in `minutes`, which need not be whole slots. That may be 0 for unknown.
std::string times_text(const Calendar& calendar, Slot start, Slot length, int minutes);

// "09:15" for a time in UTC, which need not begin a slot.
std::string clock_text_at(const Calendar& calendar, Seconds utc);

std::string duration_text(Seconds duration);   // "an hour", "45 minutes", "2 hours 30 minutes"
std::string city_of(const std::string& zone);  // "Los Angeles"

}  // namespace almanac
