#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/formats/calendars/zone.hpp"
#include "common/formats/source_text.hpp"

// The times in an iCalendar file. Titles, places and guests are never read, so no message can quote them.
namespace almanac {

struct Stamp {
  Seconds utc() const { return zone->to_utc(wall_clock); }

  Seconds wall_clock = 0;
  bool is_date = false;
  bool floats = false;  // It names no zone, and `zone` is the owner's.
  const Zone* zone = nullptr;
};

// Days follow the wall clock; the rest is exact.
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

struct Appointment {
  std::size_t line = 0;
  std::string uid;
  std::pair<int, Seconds> version;  // SEQUENCE, then DTSTAMP.
  bool busy = true;
  bool has_start = false;
  Period period;
  std::optional<Stamp> replaces;
  bool and_future = false;
  std::vector<Rule> rules;
  std::vector<Period> extra;
  std::vector<Stamp> excepted;
};

struct Appointments {
  Appointments() = default;
  Appointments(Appointments&&) = default;  // Not copied: stamps point to its zones.

  std::vector<Appointment> all;
  std::map<std::pair<std::size_t, std::string>, Zone> zones;  // By VCALENDAR and TZID.
};

Appointments read_appointments(const SourceText& source, const Zone& owners_zone, const std::string& owners_address);

// "20270322", "20270322T090000" or the same with "Z", which alone does not float. It has no zone yet.
std::optional<Stamp> parse_stamp(std::string_view text);

}  // namespace almanac
