#pragma once

#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/formats/calendars/recurrence.hpp"
#include "common/formats/calendars/zone_table.hpp"
#include "common/support/source_text.hpp"
#include "common/time/zones/zone.hpp"

// The times in an iCalendar file. The titles, places and guests of people's own events are never kept, so no message
// can quote them.
namespace almanac {

// One VEVENT, VAVAILABILITY or AVAILABLE, or one period of a VFREEBUSY.
struct Appointment {
  std::size_t line = 0;
  std::string uid;
  // Kept only of almanac's own invitations: whether it has a title, and its description, still escaped.
  bool has_summary = false;
  std::string description;
  std::pair<int, Seconds> version;  // SEQUENCE, then DTSTAMP.
  bool busy = true;
  bool is_declined = false;  // By the owner.
  bool is_cancelled = false;
  std::size_t title_hash = 0;  // See `hash_of_title`.
  bool has_start = false;
  Period period;
  std::optional<Stamp> replaces;  // RECURRENCE-ID
  bool and_future = false;        // RANGE=THISANDFUTURE
  std::vector<Rule> rules;
  std::vector<Period> extra;    // RDATE
  std::vector<Stamp> excepted;  // EXDATE
  std::string fault;            // The error to give if it could touch the window. What could not be read has a `doubt`.
};

// RFC 7953: the time that `cover` spans is busy, but for the `available` times.
struct Availability {
  Appointment cover;
  int priority = 0;  // 1 is the highest and 9 the lowest; 0 is lower still.
  std::deque<Appointment> available;
};

struct Appointments {
  Appointments() = default;
  Appointments(Appointments&&) = default;  // Not copied: stamps point to its zones.

  std::deque<Appointment> all;
  std::deque<Availability> availabilities;
  FileZones zones;
  bool is_from_exchange = false;  // Outlook's published calendars are.
};

Appointments read_appointments(const SourceText& source, const Zone& owners_zone, const std::string& owners_address);

}  // namespace almanac
