#pragma once

#include "common/compile/calendars.hpp"
#include "launcher/connectors/network/cache.hpp"
#include "launcher/connectors/network/network_options.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// What one person's or room's calendars showed at one moment. It holds times, and no title.
//
// Invariant: `contents.written` has only what was both written and shown. So a reading that many runs use tells of an
// edit only through `missing`, and only until one of them has dealt with it.
struct Reading {
  // An occurrence that almanac had written, and that the calendar lacks at that time.
  struct Missing {
    bool operator==(const Missing&) const = default;

    std::string uid;
    Interval time;
    std::string version;  // Of the event, as it was written.
  };

  bool is_of(const CalendarSource& wanted, const Interval& dates) const {
    return source == wanted && window.begins <= dates.begins && window.ends >= dates.ends;
  }

  // Whether a run would make the same of both.
  bool says_the_same_as(const Reading& other) const;
  bool has_edits() const { return missing.size() > handled.size(); }

  CalendarSource source;
  Interval window;
  Seconds at = 0;
  std::string failure;        // If it could not be read. `busy` is then the last that was known.
  bool is_forbidden = false;  // The failure is a `ForbiddenHost`.
  CalendarContents contents;
  std::vector<Interval> busy;  // Without this organisation's own meetings.
  std::vector<Missing> missing;
  std::vector<Missing> handled;  // Some of those.
};

// By the id of a person or room.
using Readings = std::map<std::string, std::shared_ptr<const Reading>>;

// What is kept on disk of a fetched calendar: this organisation's own events, and of the others only their times.
Cache::Filter only_times_of_others(Keeper& keeper);

// It fails only in `failure`. `before` may be null.
Reading read_calendars_of(Keeper& keeper, const std::string& name, const CalendarSource& source,
                          const NetworkOptions& network, const Reading* before);

// Null unless there is one of their present calendars for the present dates. It may have failed.
const Reading* current_reading(const Staff& staff, const Readings& readings, const std::string& id, Seconds now);

std::string key_of_calendar_trouble(const std::string& id);

// A calendar without a reading is in trouble, as one that could not be read is. Both must outlive the result.
BusyTime busy_time_from(const Staff& staff, const Readings& readings);

}  // namespace almanac::service
