#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/formats/calendars/zone.hpp"
#include "common/formats/source_text.hpp"

// The times in an iCalendar file. The titles, places and guests of people's own events are never kept, so no message
// can quote them.
namespace almanac {

// A date or a time as the file writes it.
struct Stamp {
  Seconds utc() const { return zone->to_utc(wall_clock); }

  Seconds wall_clock = 0;
  bool is_date = false;
  bool floats = false;  // It names no zone, and `zone` is the owner's.
  const Zone* zone = nullptr;
};

// A duration. Its days follow the wall clock across clock changes, and the rest is exact.
struct Length {
  Seconds end_from(const Stamp& start) const { return start.zone->to_utc(start.wall_clock + days * kDay) + exact; }

  Seconds days = 0;
  Seconds exact = 0;
};

struct Period {
  Stamp start;
  std::optional<Stamp> end;
  std::optional<Length> length;
};

struct Rule {
  std::string text;
  std::size_t line = 0;
};

// One VEVENT, or one period of a VFREEBUSY.
struct Appointment {
  std::size_t line = 0;
  std::string uid;
  // Kept only of almanac's own invitations: whether it has a title, and its description, still escaped.
  bool has_summary = false;
  std::string description;
  std::pair<int, Seconds> version;  // SEQUENCE, then DTSTAMP.
  bool busy = true;
  bool has_start = false;
  Period period;
  std::optional<Stamp> replaces;  // RECURRENCE-ID
  bool and_future = false;        // RANGE=THISANDFUTURE
  std::vector<Rule> rules;
  std::vector<Period> extra;    // RDATE
  std::vector<Stamp> excepted;  // EXDATE
};

struct Appointments {
  Appointments() = default;
  Appointments(Appointments&&) = default;  // Not copied: stamps point to its zones.

  std::vector<Appointment> all;
  std::map<std::pair<std::size_t, std::string>, Zone> zones;  // By VCALENDAR and TZID.
};

Appointments read_appointments(const SourceText& source, const Zone& owners_zone, const std::string& owners_address);

// Reads "20270322", "20270322T090000" or "20270322T090000Z". Only the last does not float. The caller sets the zone.
std::optional<Stamp> parse_stamp(std::string_view text);

}  // namespace almanac
