#pragma once

#include "common/model/note.hpp"
#include "common/time/calendar.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

struct Contact {
  std::string name;
  std::string email;
  bool operator==(const Contact&) const = default;
};

// Someone has declined a meeting at that time, in their own calendar.
struct Decline {
  // The end of one that holds for all of a series' occurrences, those yet to be planned too. Only a guest's does.
  static constexpr Seconds kForGood = kEndOfTime;

  std::string uid;
  std::string person;
  Interval time;

  bool operator==(const Decline&) const = default;
};

// What words such as "tomorrow" in a row's `earliest` and `latest` meant when the row was first seen.
struct FixedDates {
  bool operator==(const FixedDates&) const = default;

  std::string row;     // A digest of its id, or else of its title.
  std::string people;  // A digest of whom it names.
  std::string words;   // A digest of those words.
  Day earliest = 0;
  Day latest = 0;
};

// What a plan says of itself, and the time at which it is scheduled. It has a meaning only where the calendar has
// dates.
struct PlanFacts {
  std::string id;  // Tells its invitations from those of other plans. It may have none.
  std::string name;
  Seconds ends = 0;    // The end of its last day, which the calendar's whole days may overrun. 0 if they do not.
  Seconds notice = 0;  // How long from now nothing is added or moved.
  Contact organizer;
  Seconds now = 0;
  bool records_now = false;  // The user set `now`, or it bears on the schedule.
  bool rolls_daily =
      false;  // Its dates move on with each day, so it stays the same plan however long it has not been run.
  // If there are series: from before their first occurrence that was ever sent, until after the calendar.
  std::vector<ClockChange> clock_changes;
  std::vector<Decline> declines;  // Of times that are not yet past.
  bool follows_edits = false;     // People may drag and delete meetings in the calendars that almanac writes.
  std::vector<FixedDates> fixed_dates;
  std::vector<Note> notes;   // Those that are known before the negotiation.
  ClockChanges other_zones;  // As `clock_changes`, for the series that keep to other clocks.

  Interval period(const Calendar& calendar) const {
    return {calendar.utc(0), ends != 0 ? ends : calendar.utc(calendar.slots())};
  }
  bool is_running(const Calendar& calendar) const {
    return now + notice > calendar.utc(0) && now < period(calendar).ends;
  }
  // Whether a meeting that began then has been held, or is under way. It is then left alone.
  bool is_past(Seconds begins, const Calendar& calendar) const {
    return begins < calendar.utc(0) || (is_running(calendar) && begins < now);
  }
  // The first slot at which something may be added, under the plan's notice or a meeting's own.
  Slot first_open_slot(const Calendar& calendar, std::optional<Seconds> own_notice = std::nullopt) const {
    const Seconds first = now + own_notice.value_or(notice);
    return first > calendar.utc(0) && now < period(calendar).ends ? calendar.touched_by({first, first}).second : 0;
  }
  bool operator==(const PlanFacts&) const = default;
};

}  // namespace almanac
